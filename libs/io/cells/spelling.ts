/** Parses the text forms of numbers, booleans and missing values. */

export type DecimalMark = "." | ",";

/** Missing in a column of any type. */
export const DEFAULT_MARKERS: readonly string[] = [
  "",
  ...["NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "\\N", "?"],
];

/** Missing only among numbers or truth values: elsewhere `None` or `-` may be a category. */
const NUMERIC_MARKER =
  /^(|#?n\/?[ad]|n\.a\.|<na>|-?nan|null|none|nil|\\n|\?|\.|--?|[–—]|#[¡¿]?[\p{L}/0]+[!?])$/iu;

/** Whether a cell among numbers stands for no value. `markers` replaces the default ones. */
export function isMissingMarker(text: string, markers?: readonly string[]): boolean {
  const cell = text.trim();
  return markers ? cell === "" || markers.includes(cell) : NUMERIC_MARKER.test(cell);
}

const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const INFINITE = /^[+-]?(inf|infinity|∞)$/i;
const GROUPED: Readonly<Record<DecimalMark, RegExp>> = {
  ".": /^[+-]?([1-9]\d{0,2}([, '’])\d{3}(\2\d{3})*|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?$/,
  ",": /^[+-]?[1-9]\d{0,2}([. '’])\d{3}(\1\d{3})*(,\d*)?$/,
};

/** Typographic minus signs and spaces, and full-width digits, as ASCII. */
export function asciiForm(text: string): string {
  if (!/[^ -~]/.test(text)) return text.trim();
  return text.trim().replace(/^[−–]/, "-").replace(/[\u00a0\u2009\u202f]/g, " ")
    .replace(/[＋－．０-９]/g, (wide) => wide.normalize("NFKC"));
}

/** The number that a text spells with this decimal mark, its digits grouped or not; else NaN. */
export function parseNumber(text: string, mark: DecimalMark): number {
  let cell = asciiForm(text);
  if (GROUPED[mark].test(cell)) cell = cell.replace(mark === "." ? /[, '’]/g : /[. '’]/g, "");
  if (mark === ",") cell = cell.includes(".") ? "" : cell.replace(",", ".");
  if (PLAIN.test(cell)) return Number(cell);
  return INFINITE.test(cell) ? (cell[0] === "-" ? -Infinity : Infinity) : NaN;
}

/** Whether a text spells a number with either decimal mark. */
export function isNumber(text: string): boolean {
  return !Number.isNaN(parseNumber(text, ".")) || !Number.isNaN(parseNumber(text, ","));
}

/** The one mark with which all the texts are numbers, if only one will do. */
export function markShownBy(texts: readonly string[]): DecimalMark | undefined {
  const marks = ([".", ","] as const).filter((mark) =>
    texts.every((text) => !Number.isNaN(parseNumber(text, mark)))
  );
  return marks.length === 1 ? marks[0] : undefined;
}

/** The mark that most columns show; the point, if as many show each. */
export function commonMark(marks: readonly (DecimalMark | undefined)[]): DecimalMark | undefined {
  const points = marks.filter((mark) => mark === ".").length;
  const commas = marks.filter((mark) => mark === ",").length;
  return commas > points ? "," : points > 0 ? "." : undefined;
}

/** 1 for true and 0 for false, else NaN. Only a declared boolean may be `yes`, `no`, 1 or 0. */
export function parseBoolean(text: string, declared: boolean): number {
  const cell = text.trim().toLowerCase();
  if (cell === "true" || (declared && (cell === "1" || cell === "yes"))) return 1;
  return cell === "false" || (declared && (cell === "0" || cell === "no")) ? 0 : NaN;
}

export function otherMark(mark: DecimalMark): DecimalMark {
  return mark === "." ? "," : ".";
}

/** The values of the markers that are numbers themselves, such as -999. */
export function numericMarkers(markers: readonly string[] = []): number[] {
  return markers.map((marker) => Number(marker.trim().replace(",", ".") || NaN))
    .filter((value) => !Number.isNaN(value));
}

/** The double with the fewest digits that rounds to this single-precision number. */
export function shortestDecimal(single: number): number {
  if (!Number.isFinite(single) || (Number.isInteger(single) && Math.abs(single) <= 2 ** 24)) {
    return single;
  }
  for (let digits = 6;; digits++) {
    const value = Number(single.toPrecision(digits));
    if (digits === 9 || Math.fround(value) === single) return value;
  }
}
