import {
  counted,
  defineWarning,
  grouped,
  quoted,
  UserError,
  type Warning,
} from "@perspec/diagnostics";
import type { TransformContext } from "@perspec/plugin";
import type { Table } from "@perspec/table";
import { noValues } from "./count.ts";

/** The most categories that `oneHot` takes. */
export const MAX_CATEGORIES = 1_000_000;

/** Up to this many unused slots get no warning, even if they outnumber the used ones. */
const TOLERATED_GAPS = 10;

interface SlotUsage {
  readonly column: string;
  readonly distinct: number;
  readonly slots: number;
}

const integerCodes = defineWarning<SlotUsage>(
  "onehot-integer-codes",
  ({ column, distinct, slots }) =>
    `oneHot takes the numbers in ${quoted(column)} as indices, so its ${
      counted(distinct, "distinct value")
    } get ${grouped(slots)} slots. If they are codes, put index before oneHot, ` +
    "or read the column as text with data.types.",
);

/** The warning for numbers that leave most of their slots unused, as postcodes and years do. */
export function integerCodesWarning(usage: SlotUsage): Warning | undefined {
  const { distinct, slots } = usage;
  return slots - distinct > Math.max(distinct, TOLERATED_GAPS) ? integerCodes(usage) : undefined;
}

/** For numbers that `index` did not make, Spark takes every whole number up to the largest. */
export function countIndices(table: Table, name: string, context: TransformContext): number {
  const { values } = table.column(name, "number");
  const seen = new Set<number>();
  let slots = 0;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (Number.isNaN(value)) continue;
    if (value >>> 0 !== value || value >= MAX_CATEGORIES) {
      throw new UserError({
        code: "not-an-index",
        data: { column: name, value },
        message: `oneHot takes numbers as indices from 0 to ${grouped(MAX_CATEGORIES - 1)}, ` +
          `but ${quoted(name)} holds ${value}`,
        hint: "Put index before it, to make each distinct number a category.",
        cell: { row: table.rowIds[row], column: name },
      });
    }
    seen.add(value);
    if (value >= slots) slots = value + 1;
  }
  if (slots === 0) throw noValues(name);
  const warning = integerCodesWarning({ column: name, distinct: seen.size, slots });
  if (warning) context.report(warning);
  return slots;
}
