import { counted } from "@perspec/diagnostics";
import { stdout } from "./streams.ts";
import { clip, displayWidth, stripControlCharacters } from "./text.ts";

export interface GridColumn {
  readonly title: string;
  readonly cells: readonly string[];
  readonly alignRight?: boolean;
  /** The column may be clipped to this width to make room for the others. */
  readonly minWidth?: number;
}

const GAP = "  ";

function fitColumnWidths(columns: readonly GridColumn[], room: number): number[] {
  const widths = columns.map(({ title, cells }) =>
    cells.reduce(
      (max, cell) => Math.max(max, displayWidth(stripControlCharacters(cell))),
      displayWidth(title),
    )
  );
  let excess = widths.reduce((sum, width) => sum + GAP.length + width, 0) - room;
  return widths.map((width, i) => {
    const cut = Math.max(0, Math.min(excess, width - (columns[i].minWidth ?? width)));
    excess -= cut;
    return Math.min(width - cut, room - GAP.length);
  });
}

/** Aligned, indented columns that fit the window. A last line counts those that do not. */
export function grid(columns: readonly GridColumn[], room: number = stdout.width): string[] {
  const widths = fitColumnWidths(columns, room);
  let used = 0;
  const shown = columns.filter((_, i) => (used += GAP.length + widths[i]) <= room);

  function line(getText: (column: GridColumn) => string): string {
    return shown.map((column, i) => {
      const text = clip(stripControlCharacters(getText(column)), widths[i]);
      const padding = " ".repeat(widths[i] - displayWidth(text));
      return GAP + (column.alignRight ? padding + text : text + padding);
    }).join("").trimEnd();
  }

  const hidden = columns.length - shown.length;
  return [
    stdout.paint("dim", line(({ title }) => title)),
    ...(columns[0]?.cells ?? []).map((_, row) => line(({ cells }) => cells[row])),
    ...hidden > 0 ? [stdout.paint("dim", `${GAP}and ${counted(hidden, "more column")}`)] : [],
  ];
}

/** A titled block of output, with a blank line before it. */
export function section(title: string, lines: readonly string[]): string[] {
  return ["", stdout.paint("bold", clip(stripControlCharacters(title), stdout.width)), ...lines];
}
