/** A year of two digits means the one in the hundred years from `firstYear` that ends in them. */
import { floorMod } from "./calendar.ts";
import type { Tense } from "./tense.ts";

/** As in POSIX and Python: 69 is 1969, and 68 is 2068. */
export const DEFAULT_FIRST_YEAR = 1969;

/** In Spark SQL, 00 is 2000, and 99 is 2099. */
export const SPARK_FIRST_YEAR = 2000;

/** Where the default gives this year or a later one, a century earlier is as likely. */
export const FIRST_DOUBTFUL_YEAR = 2040;

/** The year in the hundred from `firstYear` that has the same last two digits as `year`. */
export function expandYear(year: number, firstYear: number): number {
  return firstYear + floorMod(year - firstYear, 100);
}

/** The weight of each year by which dates reach into the future. A year of their span weighs 3. */
const FUTURE_WEIGHTS = { past: 1000, unknown: 4, future: 1 };

/**
 * The start of the century for a column with these two-digit years. The years of a column lie
 * close together and close to today, and reach less far into the future than into the past.
 */
export function chooseFirstYear(years: readonly number[], thisYear: number, tense?: Tense): number {
  const distinct = [...new Set(years)];
  const placements = Array.from({ length: 150 }, (_, i) => {
    const placed = distinct.map((year) => expandYear(year, thisYear - i));
    const [first, last] = [Math.min(...placed), Math.max(...placed)];
    const distance = last > thisYear
      ? FUTURE_WEIGHTS[tense ?? "unknown"] * (last - thisYear)
      : thisYear - last;
    const beyondLifetime = Math.max(0, thisYear - 100 - first);
    return { first, last, cost: 3 * (last - first) + distance + 10 * beyondLifetime };
  });
  const [{ first, last }] = placements.sort((a, b) => a.cost - b.cost);
  if (tense === "past") return Math.min(first, thisYear - 99);
  // The years that do not occur are shared between both ends, for rows that are yet to come.
  return first - ((99 - (last - first)) >> 1);
}
