import { DATE_ORDERS, dateParser } from "@perspec/dates";
import { timeValues } from "@perspec/splits";
import type { Column, Numbers, TextColumn } from "@perspec/table";

/** The share of rows that may lack a time, or hold something else. */
export const MAX_BAD_SHARE = 0.2;
/** A column is no date once its unreadable texts outnumber the others by this many. */
const MAX_LEAD = 20;

/** The codes of the texts that `parse` cannot read, unless they are too many. */
function findBadCodes(
  { codes, dictionary }: TextColumn,
  parse: (text: string) => number,
): Set<number> | undefined {
  const [good, bad] = [new Set<number>(), new Set<number>()];
  for (let row = 0, badRows = 0; row < codes.length; row++) {
    const code = codes[row];
    if (code < 0 || good.has(code)) continue;
    if (!bad.has(code)) (Number.isNaN(parse(dictionary.at(code)!)) ? bad : good).add(code);
    if (bad.has(code)) badRows++;
    if (badRows > MAX_BAD_SHARE * codes.length || bad.size > good.size + MAX_LEAD) return undefined;
  }
  return bad;
}

/**
 * Each row's time as `timeSplit` reads it, or NaN. A few cells may be no dates, which `timeSplit`
 * would reject: `unreadable` has their texts.
 */
export function readTimes(column: Column): { times: Numbers; unreadable: string[] } | undefined {
  const read = timeValues(column);
  if (read.kind === "times") return { times: read.values, unreadable: [] };
  if (read.kind === "ambiguous" || column.type !== "text") return undefined;
  const [bad] = DATE_ORDERS.flatMap((order) => findBadCodes(column, dateParser({ order })) ?? [])
    .sort((a, b) => a.size - b.size);
  if (!bad) return undefined;
  const codes = Int32Array.from(column.codes, (code) => bad.has(code) ? -1 : code);
  const rest = timeValues({ ...column, codes });
  const unreadable = Array.from(bad, (code) => column.dictionary.at(code)!);
  return rest.kind === "times" ? { times: rest.values, unreadable } : undefined;
}
