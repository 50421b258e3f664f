import { dateText } from "../columns/of_values.ts";
import { damaged } from "../source/input_file.ts";
import { encode } from "../text/bytes.ts";
import type { Text } from "../text/text_file.ts";
import { type Sheet, unescaped, type Workbook } from "./workbook.ts";
import { type Attributes, parseInSteps, type XmlHandler } from "./xml.ts";

/** The size of a sheet in Excel. */
const [MOST_ROWS, MOST_COLUMNS] = [2 ** 20, 2 ** 14];
const DAY = 86_400;

function columnOf(reference: string): number {
  let column = 0;
  for (let i = 0; reference.charCodeAt(i) > 0x40; i++) {
    column = 26 * column + (reference.charCodeAt(i) & 0x1f);
  }
  return column - 1;
}

function serialDate(serial: number, from1904: boolean): string {
  // The 1900 system has a 29 February that never was.
  const days = serial - (from1904 ? 24_107 : serial < 60 ? 25_568 : 25_569);
  const date = new Date(Math.round(days * DAY) * 1000);
  if (serial >= 0 && serial < 1) return date.toISOString().slice(11, 19);
  return dateText(date) ?? String(serial);
}

function quotedCell(text: string): string {
  return `"${text.trim().replaceAll('"', '""')}"`;
}

/** Writes the rows of a sheet's XML as lines of CSV. */
class SheetWriter implements XmlHandler {
  lines: string[] = [];
  private row = 0;
  private cells: string[] = [];
  private column = -1;
  private cell: Attributes = {};
  private value = "";
  private inValue = false;
  private phonetic = false;

  constructor(private readonly book: Workbook) {}

  open(name: string, attributes: () => Attributes): void {
    this.phonetic ||= name === "rPh";
    this.inValue = (name === "v" || name === "t") && !this.phonetic;
    if (name === "c") {
      this.cell = attributes();
      this.column = this.cell.r ? columnOf(this.cell.r) : this.column + 1;
      this.value = "";
      if (this.column < 0 || this.column >= MOST_COLUMNS) this.refuse("a cell is off the sheet");
    } else if (name === "row") {
      const row = Number(attributes().r ?? this.row + 1);
      if (!(row > this.row && row <= MOST_ROWS)) this.refuse("a row is out of order");
      this.lines.push("\n".repeat(row - this.row - 1));
      [this.row, this.column, this.cells] = [row, -1, []];
    }
  }

  text(text: string): void {
    if (this.inValue) this.value += text;
  }

  close(name: string): void {
    this.inValue = false;
    if (name === "rPh") this.phonetic = false;
    else if (name === "c" && this.value !== "") this.cells[this.column] = this.cellText();
    else if (name === "row") this.lines.push(`${this.cells.join(",")}\n`);
  }

  private cellText(): string {
    const { book, value, cell: { t: type = "n", s: style } } = this;
    if (type === "s") {
      return quotedCell(book.strings[Number(value)] ?? this.refuse("a text is lost"));
    }
    if (type === "b") return String(value === "1" || value === "true");
    if (type === "e") return "";
    const number = Number(value);
    if (type !== "n" || Number.isNaN(number)) return quotedCell(unescaped(value));
    if (book.dateStyles[Number(style ?? 0)]) return serialDate(number, book.from1904);
    // Written out in full, a huge number would be taken for an id.
    return Math.abs(number) < 9e15 ? String(number) : number.toExponential();
  }

  private refuse(cause: string): never {
    throw damaged(this.book.file, cause);
  }
}

/** A sheet as CSV with a record for each row, so that its table is found and typed as in a file. */
export function sheetText(book: Workbook, sheet: Sheet): Text {
  return {
    path: book.file,
    async *chunks() {
      const writer = new SheetWriter(book);
      for await (const _ of parseInSteps(book.file, sheet.entry, writer)) {
        yield encode(writer.lines.splice(0).join(""));
      }
    },
  };
}
