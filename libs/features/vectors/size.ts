import { byteSize, grouped, type Problem, quoted, UserError } from "@perspec/diagnostics";
import type { Field, VectorColumn } from "@perspec/table";

/** The most that one column may take with its zeros written out. */
const MAX_DENSE_BYTES = 2 ** 31;

/** Why so many dense vectors cannot be allocated; undefined if they can. */
export function tooLarge(name: string, rows: number, width: number): string | undefined {
  const bytes = rows * width * Float64Array.BYTES_PER_ELEMENT;
  if (bytes <= MAX_DENSE_BYTES) return undefined;
  return `${quoted(name)} would take ${byteSize(bytes)} as ${grouped(rows)} rows of ` +
    `${grouped(width)} numbers, but the limit is ${byteSize(MAX_DENSE_BYTES)}`;
}

/** Room for so many dense vectors. `cure` says how to make do with less. */
export function allocateDense(
  name: string,
  rows: number,
  width: number,
  cure: Omit<Problem, "message">,
): Float64Array {
  const message = tooLarge(name, rows, width);
  if (message) throw new UserError({ message, ...cure });
  return new Float64Array(rows * width);
}

/** A clause that names the column that makes an assembled vector wide, or nothing. */
export function widestShare({ shares = [] }: Field): string {
  const [widest] = shares.toSorted((a, b) => (b.width ?? 0) - (a.width ?? 0));
  return widest?.width ? `; ${quoted(widest.name)} alone is ${grouped(widest.width)} wide` : "";
}

/** Throws unless vectors are as wide as those that a stage was fitted on. */
export function assertWidth(name: string, { width }: VectorColumn, fitted: number): void {
  if (width === fitted) return;
  throw new UserError({
    message: `${quoted(name)} is ${grouped(width)} wide, but was ${grouped(fitted)} in training`,
    hint: "Give vectors of the same width.",
  });
}
