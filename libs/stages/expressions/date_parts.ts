import { z } from "zod";
import * as dates from "@perspec/dates";
import { counted, defineWarning, quoted, UserError } from "@perspec/diagnostics";
import {
  type CheckContext,
  columnOption,
  defineStage,
  memoize,
  type TransformContext,
} from "@perspec/plugin";
import { numberColumn, type Table, withFields } from "@perspec/table";
import { noteOffsets } from "./cells/offsets.ts";
import { asTexts, cellReader, unreadCells } from "./cells/read_cells.ts";
import type { ParsingSql } from "./cells/rewriting_sql.ts";
import { timeSources } from "./cells/time_source.ts";
import { DATE_FUNCTIONS } from "./functions/dates.ts";

const { DAY, DEFAULT_FIRST_YEAR, FIRST_DOUBTFUL_YEAR } = dates;

interface Part {
  readonly of: "date" | "timestamp";
  compute(time: number): number;
  sql(time: string): string;
}

function sqlFunction(name: string): Part {
  const { parameters: [parameter], compute } = DATE_FUNCTIONS[name];
  const of = parameter as Part["of"];
  return { of, compute: compute as Part["compute"], sql: (time) => `${name}(${of}(${time}))` };
}

const PARTS = {
  year: sqlFunction("year"),
  quarter: sqlFunction("quarter"),
  month: sqlFunction("month"),
  weekOfYear: sqlFunction("weekofyear"),
  dayOfYear: sqlFunction("dayofyear"),
  day: sqlFunction("day"),
  dayOfMonth: sqlFunction("day"),
  dayOfWeek: sqlFunction("dayofweek"),
  hour: sqlFunction("hour"),
  minute: sqlFunction("minute"),
  second: sqlFunction("second"),
  epochDay: sqlFunction("unix_date"),
  minuteOfDay: {
    of: "timestamp",
    compute: (time) => 60 * dates.hour(time) + dates.minute(time),
    sql: (time) => `60 * hour(${time}) + minute(${time})`,
  },
} satisfies Record<string, Part>;

type PartName = keyof typeof PARTS;

const name = z.string().max(50).regex(
  /^[^\d]*[^\d\s.][^\d]*$/,
  "A name has letters, and no digits",
);
const names = z.array(name).min(1).max(50);

const options = z.strictObject({
  column: columnOption({ description: "The column of dates or times.", types: ["text", "number"] }),
  parts: z.array(z.enum(Object.keys(PARTS) as [PartName, ...PartName[]])).min(1)
    .default(["year", "month", "day", "dayOfWeek"]).describe(
      "Each becomes a column named COLUMN_PART. dayOfWeek is 1 on Sunday, as in Spark; " +
        "epochDay counts the days since 1970, and minuteOfDay the minutes since midnight.",
    ),
  format: z.string().min(1).optional().describe(
    "A Spark datetime pattern, such as dd/MM/yyyy HH:mm. Default: as in 2024-01-31 12:00:00.",
  ),
  dateOrder: z.enum(dates.FIELD_ORDERS).optional().describe(
    "In place of format: read any common spelling, and 03/04/05 in this order. my is for Mar-21, " +
      "dm for 5 Mar, and none for times of day without a date.",
  ),
  firstYear: z.int().min(1).max(9900).default(DEFAULT_FIRST_YEAR).describe(
    "The first of the hundred years that two digits can mean.",
  ),
  localTime: z.boolean().optional().describe(
    "Keep the hour and the day that are written. Default: apply an offset such as -05:00, which " +
      "gives UTC, as Spark does.",
  ),
  monthNames: z.array(names).length(12).optional().describe(
    "With dateOrder: a list of names for each month. Default: the English ones.",
  ),
  halfDayNames: z.array(names).length(2).optional().describe(
    "With dateOrder: a list of words for AM, and one for PM, besides those two.",
  ),
  calendar: z.enum(dates.CALENDARS).optional().describe(
    "With dateOrder: buddhist reads a year such as 2564 as Thailand's, and persian one such as 1398 as Iran's.",
  ),
});

export type DatePartsOptions = z.output<typeof options>;

function chosenParts({ column, parts }: DatePartsOptions): [as: string, part: Part][] {
  return [...new Set(parts)].map((part) => [`${column}_${part}`, PARTS[part]]);
}

/** The stage in Spark SQL, given the cell as text. */
export function datePartsSql(options: DatePartsOptions, text: string): ParsingSql {
  const sources = timeSources(options);
  const parts = chosenParts(options);
  const idOf = ({ of }: Part): string =>
    sources.date === sources.timestamp ? "parsed_time" : `parsed_${of}`;
  return {
    shared: Object.fromEntries(parts.map(([, part]) => [idOf(part), sources[part.of].sql(text)])),
    results: parts.map(([as, part]) => [as, part.sql(idOf(part))]),
  };
}

const timeReaders = memoize((options: DatePartsOptions) => {
  const sources = timeSources(options);
  const date = cellReader(sources.date.parse);
  const isShared = sources.date === sources.timestamp;
  return { date, timestamp: isShared ? date : cellReader(sources.timestamp.parse) };
});

function checkOptions(options: DatePartsOptions, context: CheckContext): void {
  const { format, dateOrder, parts } = options;
  const conflict = (option: string, message: string, hint = "Remove it, or change the other.") =>
    context.error({
      code: "conflicting-options",
      data: { subject: option },
      message,
      hint,
      option: [option],
    });
  if (format && dateOrder) conflict("dateOrder", "dateParts takes format or dateOrder, not both");
  for (const option of ["monthNames", "halfDayNames", "calendar"] as const) {
    if (options[option] && !dateOrder) {
      conflict(option, `${option} has no effect without dateOrder`, "Add dateOrder, or remove it.");
    }
  }
  const ofDate = parts.find((part) => PARTS[part].of === "date");
  if (dateOrder === "none" && ofDate) {
    conflict("parts", `A time of day has no ${ofDate}`, "Set parts: [hour, minuteOfDay].");
  }
  try {
    timeReaders(options);
  } catch (thrown) {
    if (!(thrown instanceof UserError)) throw thrown;
    for (const problem of thrown.problems) context.error({ ...problem, option: ["format"] });
  }
}

const doubtfulCentury = defineWarning<{ column: string; count: number; year: number }>(
  "two-digit-year",
  ({ column, count, year }) =>
    `The two-digit year in ${quoted(column)} is read as ${FIRST_DOUBTFUL_YEAR} or later in ` +
    `${counted(count, "row")}, such as ${year}. If that is ${year - 100}, set firstYear to the ` +
    "earliest year that the column can hold.",
);

function warnOfLateYears(table: Table, options: DatePartsOptions, context: TransformContext): void {
  const { column, format, dateOrder, firstYear } = options;
  const mayBeShort = format ? dates.hasTwoDigitYear(format) : dateOrder !== undefined;
  if (!mayBeShort || firstYear !== DEFAULT_FIRST_YEAR) return;
  const texts = asTexts(table.column(column));
  const isShort = (row: number): boolean =>
    format !== undefined || !/\d{4}/.test(texts.dictionary.at(texts.codes[row])!);
  const late = timeReaders(options).date(texts).map(dates.year)
    .filter((year, row) => year >= FIRST_DOUBTFUL_YEAR && isShort(row));
  if (late.length === 0) return;
  const facts = { column, count: late.length, year: late[0] };
  context.report({ ...doubtfulCentury(facts), option: [format ? "format" : "dateOrder"] });
}

/** What a cell should be, and the options that would read other cells. */
function wordExpected({ format, dateOrder }: DatePartsOptions): [cell: string, options: string] {
  if (format) return [`a date in the format ${format}`, "format"];
  if (dateOrder === "none") return ["a time of day", "dateOrder or halfDayNames"];
  if (dateOrder) return [`a date in the order ${dateOrder}`, "dateOrder or monthNames"];
  return ["a date such as 2024-01-31", "format or dateOrder"];
}

function wordUnread(options: DatePartsOptions): (count: number, example: string) => string {
  const [expected, fix] = wordExpected(options);
  return (count, example) =>
    `${quoted(options.column)} is not ${expected} in ${count} of the rows, such as ` +
    `${quoted(example)}. Their parts are missing. If these are dates, set ${fix} to match them.`;
}

function addParts(table: Table, options: DatePartsOptions, context: TransformContext): Table {
  const { column, format } = options;
  const [texts, readers] = [asTexts(table.column(column)), timeReaders(options)];
  const timesByReader = new Map<unknown, Float64Array>();
  const made = chosenParts(options).map(([as, { of, compute }]) => {
    if (!timesByReader.has(readers[of])) timesByReader.set(readers[of], readers[of](texts));
    const times = timesByReader.get(readers[of])!;
    const values = new Float64Array(times.length).fill(NaN);
    for (let row = 0; row < times.length; row++) {
      const time = times[row];
      if (!Number.isNaN(time)) {
        values[row] = compute(of === "date" ? dates.floorTo(time, DAY) : time);
      }
    }
    return [as, numberColumn(values)] as const;
  });
  const all = [...timesByReader.values()];
  const isUnread = (row: number): boolean => all.some((times) => Number.isNaN(times[row]));
  const unread = unreadCells(column, texts, isUnread, wordUnread(options));
  if (unread) context.report({ ...unread, option: [format ? "format" : "column"] });
  return table.withAll(made);
}

/** Spark's `year`, `month` and the like. */
export const dateParts = defineStage({
  name: "dateParts",
  description: "Adds a column of numbers for each of the chosen parts of a date or a time.",
  rowIndependent: true,
  options,

  schema(input, options, context) {
    const { column, format, dateOrder } = options;
    if (!format && !dateOrder && input.find(({ name }) => name === column)?.type === "number") {
      context.error({
        code: "date-format-needed",
        data: { column },
        message: `The column ${quoted(column)} holds numbers, so its dates need a format`,
        hint: "For 20240131, set format: yyyyMMdd. For seconds since 1970, derive " +
          "from_unixtime(...) first.",
        option: ["column"],
      });
    } else checkOptions(options, context);
    const made = chosenParts(options)
      .map(([name]) => ({ name, type: "number" as const, from: [column] }));
    return withFields(input, ...made);
  },

  transform(table, _, options, context) {
    const { column, format, dateOrder, localTime, parts } = options;
    const isMoved = format || dateOrder || parts.some((part) => PARTS[part].of === "timestamp");
    if (isMoved && localTime === undefined) noteOffsets(table, column, "column", context);
    warnOfLateYears(table, options, context);
    return addParts(table, options, context);
  },
});
