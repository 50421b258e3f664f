import { byteSize, grouped, type Problem, quoted, UserError } from "@perspec/diagnostics";
import type { Field, VectorColumn } from "@perspec/table";

/** The most memory that one dense column may take. */
const MAX_DENSE_BYTES = 2 ** 31;

/** The hint and the option for an error about memory. */
export type SizeAdvice = Pick<Problem, "hint" | "option">;

type Shape = Pick<Field, "name" | "width" | "shares">;

/** A clause that names the column that makes an assembled vector wide, or nothing. */
export function widestShare({ shares = [] }: Shape): string {
  const [widest] = shares.toSorted((a, b) => (b.width ?? 0) - (a.width ?? 0));
  return widest?.width ? `; ${quoted(widest.name)} alone is ${grouped(widest.width)} wide` : "";
}

/** Why so many dense vectors cannot be allocated; undefined if they can. */
export function tooLarge(shape: Shape, rows: number): Problem | undefined {
  const { name, width = 0 } = shape;
  const bytes = rows * width * Float64Array.BYTES_PER_ELEMENT;
  if (bytes <= MAX_DENSE_BYTES) return undefined;
  return {
    code: "vector-too-large",
    data: { column: name, rows, width, bytes, limit: MAX_DENSE_BYTES },
    message: `${quoted(name)} would take ${byteSize(bytes)} as ${grouped(rows)} rows of ` +
      `${grouped(width)} numbers, but the limit is ${byteSize(MAX_DENSE_BYTES)}` +
      widestShare(shape),
  };
}

/** Throws, with this advice, if so many numbers are beyond the limit. */
export function assertFits(name: string, rows: number, width: number, advice: SizeAdvice): void {
  const problem = tooLarge({ name, width }, rows);
  if (problem) throw new UserError({ ...problem, ...advice });
}

/** Storage for so many dense vectors, within the limit. */
export function allocateDense(
  name: string,
  rows: number,
  width: number,
  advice: SizeAdvice,
): Float64Array {
  assertFits(name, rows, width, advice);
  return new Float64Array(rows * width);
}

/** Throws unless vectors are as wide as those that a stage was fitted on. */
export function assertWidth(name: string, { width }: VectorColumn, fitted: number): void {
  if (width === fitted) return;
  throw new UserError({
    code: "width-mismatch",
    data: { column: name, width, fitted },
    message: `${quoted(name)} is ${grouped(width)} wide, but was ${grouped(fitted)} in training`,
    hint: "Give vectors of the same width.",
  });
}
