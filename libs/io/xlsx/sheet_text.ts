import { quoted } from "@perspec/diagnostics";
import { dateText } from "../columns/of_values.ts";
import type { DecimalMark } from "../columns/spelling.ts";
import type { Findings } from "../findings.ts";
import { damaged } from "../source/input_file.ts";
import { encode } from "../text/bytes.ts";
import type { Text } from "../text/text_file.ts";
import { type Sheet, unescaped, type Workbook } from "./workbook.ts";
import { type Attributes, parseInSteps, type XmlHandler } from "./xml.ts";

/** The size of a sheet in Excel. */
const [MAX_ROWS, MAX_COLUMNS] = [2 ** 20, 2 ** 14];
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
  private formula = false;
  private readonly warned = new Set<string>();

  constructor(
    private readonly book: Workbook,
    private readonly findings: Findings,
    private readonly decimal?: DecimalMark,
  ) {}

  open(name: string, attributes: () => Attributes): void {
    this.phonetic ||= name === "rPh";
    this.inValue = (name === "v" || name === "t") && !this.phonetic;
    if (name === "f") this.formula = true;
    else if (name === "c") {
      this.formula = false;
      this.cell = attributes();
      this.column = this.cell.r ? columnOf(this.cell.r) : this.column + 1;
      this.value = "";
      if (this.column < 0 || this.column >= MAX_COLUMNS) this.refuse("a cell is off the sheet");
    } else if (name === "row") {
      const row = Number(attributes().r ?? this.row + 1);
      if (!(row > this.row && row <= MAX_ROWS)) this.refuse("a row is out of order");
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
    else if (name === "c" && this.formula && this.cell.t !== "str") {
      this.warnOnce(
        "formula-without-value",
        "holds a formula that was never calculated, and is read as missing. Open the workbook in " +
          "a spreadsheet, and save it again.",
      );
    } else if (name === "row") this.lines.push(`${this.cells.join(",")}\n`);
  }

  private cellText(): string {
    const { book, value, cell: { t: type = "n", s: style } } = this;
    if (type === "s") {
      return this.typedText(book.strings[Number(value)] ?? this.refuse("a text is lost"));
    }
    if (type === "b") return String(value === "1" || value === "true");
    if (type === "e") return "";
    const number = Number(value);
    if (type !== "n" || Number.isNaN(number)) return this.typedText(unescaped(value));
    if (book.dateStyles[Number(style ?? 0)]) return serialDate(number, book.from1904);
    // Written out in full, a huge number would be taken for an id.
    const text = Math.abs(number) < 9e15 ? String(number) : number.toExponential();
    return this.decimal === "," ? quotedCell(text.replace(".", ",")) : text;
  }

  /** Once the sheet is text, 1.234 as typed can no longer be told from the number. */
  private typedText(text: string): string {
    if (!this.decimal && /^-?[1-9]\d{0,2}\.\d{3}$/.test(text)) {
      this.warnOnce(
        "ambiguous-number",
        `holds the text ${quoted(text)}, whose point is read as a decimal mark. If it groups ` +
          'digits, set decimal: ",".',
      );
    }
    return quotedCell(text);
  }

  private warnOnce(code: string, words: string): void {
    if (this.warned.has(code)) return;
    this.warned.add(code);
    this.findings.warn(
      code,
      `${this.book.file}:${this.row}:${this.column + 1}: this cell ${words}`,
    );
  }

  private refuse(cause: string): never {
    throw damaged(this.book.file, cause);
  }
}

/** A sheet as CSV with a record for each row, so that its table is found and typed as in a file. */
export function sheetText(
  book: Workbook,
  sheet: Sheet,
  findings: Findings,
  decimal?: DecimalMark,
): Text {
  return {
    path: book.file,
    async *chunks() {
      const writer = new SheetWriter(book, findings, decimal);
      for await (const _ of parseInSteps(book.file, sheet.entry, writer)) {
        yield encode(writer.lines.splice(0).join(""));
      }
    },
  };
}
