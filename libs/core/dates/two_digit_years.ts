/** A year of two digits means the one in the hundred years from `firstYear` that ends in them. */
import { floorMod } from "./calendar.ts";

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
