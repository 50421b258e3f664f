import { counted, listed, quoted } from "@perspec/diagnostics";
import { parseNumber } from "../cells/spelling.ts";
import type { Attribute } from "./attributes.ts";
import type { LineScanner } from "./tokens.ts";

export type ArffCell = number | string | null;

function readCell(scanner: LineScanner, { name, type, values }: Attribute): ArffCell {
  const { text, isQuoted, start } = scanner.next("value");
  if (!isQuoted && (text === "?" || text === "")) return null;
  if (type === "number") {
    const value = /^[^,' ]*$/.test(text) ? parseNumber(text, ".") : NaN;
    if (!Number.isNaN(value) || /^nan$/i.test(text)) return value;
  } else if (!values || values.has(text)) return text;
  throw scanner.error(
    `${quoted(text)} in ${quoted(name)} is not ${values ? "a declared value" : "a number"}`,
    `Correct it${
      values ? ` to one of ${listed([...values].map(quoted))}` : ""
    }, or write ? for none.`,
    start,
  );
}

function denseRow(scanner: LineScanner, attributes: readonly Attribute[]): ArffCell[] {
  return attributes.map((attribute, i) => {
    if (i === 0 || scanner.accept(",") || !scanner.isAtEnd) return readCell(scanner, attribute);
    throw scanner.error(
      `This row has ${counted(i, "value")}, but there are ${attributes.length} attributes`,
      "Give each attribute a value, or ? for none.",
    );
  });
}

function sparseRow(
  scanner: LineScanner,
  attributes: readonly Attribute[],
  zeros: readonly ArffCell[],
): ArffCell[] {
  const cells = [...zeros];
  for (let previous = -1; !scanner.accept("}"); scanner.accept(",")) {
    const { text, start } = scanner.next("word");
    const index = /^\d+$/.test(text) ? Number(text) : NaN;
    if (!(index > previous && index < attributes.length)) {
      throw scanner.error(
        text === ""
          ? "This sparse row is never closed"
          : `${quoted(text)} is not a valid index here`,
        `Write {INDEX VALUE, ...}, with indices that ascend from 0 to ${attributes.length - 1}.`,
        start,
      );
    }
    cells[previous = index] = readCell(scanner, attributes[index]);
  }
  return cells;
}

/** Reads the rows that follow `@data`. */
export function rowReader(
  attributes: readonly Attribute[],
): (scanner: LineScanner) => { cells: ArffCell[]; hasWeight: boolean } {
  // What a sparse row leaves out is 0, which for a nominal attribute stands for its first value.
  const zeros = attributes.map(({ type, values = [] }) =>
    type === "number" ? 0 : [...values][0] ?? null
  );
  return (scanner) => {
    const cells = scanner.accept("{")
      ? sparseRow(scanner, attributes, zeros)
      : denseRow(scanner, attributes);
    scanner.accept(",");
    const hasWeight = scanner.peek() === "{";
    if (hasWeight || scanner.isAtEnd) return { cells, hasWeight };
    throw scanner.error(
      `This row has more values than the ${counted(attributes.length, "attribute")}`,
      "Put a value that holds a comma in quotes.",
    );
  };
}
