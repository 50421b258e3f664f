/** The ways in which `dateParts` reads a text as a time, here and on Spark. */
import { dateParser, type DateSpelling, hasTwoDigitYear, type Rule } from "@perspec/dates";
import { moveToCentury } from "../functions/dates.ts";
import { textSql } from "../spark_sql.ts";
import { rewriteSql } from "./rewriting_sql.ts";
import { spelledTimeSql } from "./spelled_time_sql.ts";

export interface TimeOptions extends Omit<DateSpelling, "order"> {
  readonly format?: string;
  readonly dateOrder?: DateSpelling["order"];
  readonly localTime?: boolean;
}

export interface TimeSource {
  /** NaN for a text that is no time. */
  parse(text: string): number;
  /** The same in Spark SQL, given the text in SQL. */
  sql(text: string): string;
}

/** A model saved without `firstYear` was trained on Spark's years, and so must keep them. */
function byFormat(format: string, { firstYear, localTime }: TimeOptions): TimeSource {
  const parse = dateParser({ spark: "pattern", format, localTime });
  const sql = (text: string): string =>
    localTime
      ? `timestamp(to_timestamp_ntz(${text}, ${textSql(format)}))`
      : `to_timestamp(${text}, ${textSql(format)})`;
  if (firstYear === undefined || !hasTwoDigitYear(format)) return { parse, sql };
  const century = moveToCentury(firstYear);
  return { parse: (text) => century.compute(parse(text)), sql: (text) => century.sql(sql(text)) };
}

/** Spark's type without a zone drops the offset, but takes no time without a date. */
const DATE_FOR_TIME_ALONE: Rule = ["^[\\x00-\\x20]*(?:T|(?=\\d\\d?:))", "1970-01-01 "];

function byCast(spark: "date" | "timestamp", localTime?: boolean): TimeSource {
  return {
    parse: dateParser({ spark, localTime }),
    sql: (text) =>
      localTime && spark === "timestamp"
        ? `timestamp(CAST(${rewriteSql(text, [DATE_FOR_TIME_ALONE])} AS TIMESTAMP_NTZ))`
        : `${spark}(${text})`,
  };
}

/**
 * What the parts of the date are taken from, and what those of the time of day. They differ only in
 * Spark's casts, where a date ignores what follows it. Throws a `UserError` for an invalid format.
 */
export function timeSources(options: TimeOptions): Record<"date" | "timestamp", TimeSource> {
  const { format, dateOrder: order, localTime = false } = options;
  if (!format && !order) return { date: byCast("date"), timestamp: byCast("timestamp", localTime) };
  const spelling = { ...options, order };
  const source: TimeSource = format ? byFormat(format, options) : {
    parse: dateParser(spelling),
    sql: (text) => spelledTimeSql(text, spelling, localTime),
  };
  return { date: source, timestamp: source };
}
