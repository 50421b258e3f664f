import { z } from "zod";

/** A number in options, which are stored as JSON and so hold an infinity as text. */
export type ExtendedNumber = number | "inf" | "-inf";

/** YAML's `.inf`, Python's `inf` and Java's `Infinity` all become `inf`. */
function respell(value: unknown): unknown {
  if (typeof value !== "number" && typeof value !== "string") return value;
  const match = /^\+?(-?)\.?inf(inity)?$/i.exec(String(value));
  return match ? `${match[1]}inf` : value;
}

/** An option that takes these numbers or one of these infinities. */
export function extendedNumber(
  finite: z.ZodNumber,
  infinities: readonly ("inf" | "-inf")[],
): z.ZodType<ExtendedNumber, ExtendedNumber> {
  const schema = z.preprocess(respell, z.union([finite, z.enum(infinities)]));
  return schema as z.ZodType<ExtendedNumber, ExtendedNumber>;
}

export function toNumber(value: ExtendedNumber): number {
  return typeof value === "number" ? value : value === "inf" ? Infinity : -Infinity;
}
