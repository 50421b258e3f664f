/** What `dateParser` does with common spellings, in Spark SQL and from the same grammar. */
import { type DateSpelling, DEFAULT_FIRST_YEAR, grammar } from "@perspec/dates";
import { bindTo } from "../functions/sql_text.ts";
import { textSql } from "../spark_sql.ts";
import { groupSql, rewriteSql, toAsciiSql } from "./rewriting_sql.ts";

/** The date in `fields`. */
function dateSql({ firstYear = DEFAULT_FIRST_YEAR, calendar }: DateSpelling): string {
  const [digits, month, day, week] = [1, 2, 3, 4].map((i) => groupSql("fields", grammar.FIELDS, i));
  const written = `IF(length(${digits}) <= 2, ` +
    `${firstYear} + pmod(int(${digits}) - ${firstYear}, 100), int(${digits}))`;
  const year = calendar
    ? `IF(y >= ${grammar.FIRST_BUDDHIST_YEAR}, y - ${grammar.BUDDHIST_ERA}, y)`
    : "y";
  return bindTo(
    "y",
    written,
    `coalesce(make_date(${year}, int(${month}), int(${day})), ` +
      `date_add(make_date(${year}, 1, 1), 7 * (int(${week}) - 1)))`,
  );
}

/** The seconds since midnight, from the clock in `text` or the numbers that end `fields`. */
function secondsSql(spelling: DateSpelling, localTime: boolean): string {
  const clock = (group: number): string => groupSql("text", grammar.CLOCK, group);
  const plain = (group: number): string => groupSql("fields", grammar.FIELDS, 4 + group);
  const numbers = [1, 2, 3].map((group) => `int(coalesce(${clock(group)}, ${plain(group)}, '0'))`);
  const [am, pm] = grammar.halfDayPatterns(spelling).map((one) => `text RLIKE ${textSql(one)}`);
  const hour =
    `t[0] + CASE WHEN t[0] < 12 AND ${pm} THEN 12 WHEN t[0] = 12 AND ${am} THEN -12 ELSE 0 END`;
  const offset = localTime ? "0" : `IF(${clock(5)} = '-', -60, 60) * ` +
    `(60 * coalesce(int(${clock(6)}), 0) + coalesce(int(${clock(7)}), 0))`;
  const fitsOrder = `IF(${clock(1)} IS NULL, ` +
    `${spelling.order === "none" ? `${plain(1)} IS NOT NULL` : "TRUE"}, ${plain(1)} IS NULL)`;
  return bindTo(
    "t",
    `array(${numbers.join(", ")})`,
    `IF(${fitsOrder} AND t[0] <= 24 AND t[1] <= 59 AND t[2] <= 60, ` +
      `3600 * (${hour}) + 60 * t[1] + t[2] - ${offset}, NULL)`,
  );
}

/** The timestamp that a text spells, to the second, or NULL. */
export function spelledTimeSql(text: string, spelling: DateSpelling, localTime: boolean): string {
  const short = `IF(length(${text}) <= ${grammar.MAX_DATE_LENGTH}, ${text}, NULL)`;
  const seconds = `86400L * unix_date(${dateSql(spelling)}) + ${secondsSql(spelling, localTime)}`;
  return bindTo(
    "text",
    rewriteSql(`lower(${toAsciiSql(short)})`, grammar.CLEANING_RULES),
    bindTo(
      "fields",
      rewriteSql("text", grammar.dateRules(spelling)),
      `timestamp_seconds(${seconds})`,
    ),
  );
}
