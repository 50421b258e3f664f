import { z } from "zod";
import { DEFAULT_FIRST_YEAR, FIRST_DOUBTFUL_YEAR, hasTwoDigitYear } from "@perspec/dates";
import { counted, defineWarning, type Notice, quoted } from "@perspec/diagnostics";
import { columnOption, defineStage, type TransformContext } from "@perspec/plugin";
import { type Column, type NumberColumn, withFields } from "@perspec/table";
import { computeColumn, Formula, type FormulaSource } from "./formula.ts";

/** Each except `epochDay` is the name of a function in Spark SQL. */
const PARTS = [
  "year",
  "quarter",
  "month",
  "weekOfYear",
  "dayOfYear",
  "day",
  "dayOfMonth",
  "dayOfWeek",
  "hour",
  "minute",
  "second",
  "epochDay",
] as const;

const options = z.strictObject({
  column: columnOption({ description: "The column of dates or times.", types: ["text", "number"] }),
  parts: z.array(z.enum(PARTS)).min(1).default(["year", "month", "day", "dayOfWeek"]).describe(
    "Each becomes a column named COLUMN_PART. dayOfWeek is 1 on Sunday, as in Spark; " +
      "epochDay counts the days since 1970.",
  ),
  format: z.string().min(1).optional().describe(
    "A Spark datetime pattern, such as dd/MM/yyyy HH:mm. Default: as in 2024-01-31 12:00:00.",
  ),
  firstYear: z.int().min(1).max(9900).default(DEFAULT_FIRST_YEAR).describe(
    "With yy in format: the first of the hundred years that two digits can mean.",
  ),
});

export type DatePartsOptions = z.output<typeof options>;

type DatePart = typeof PARTS[number];

/** A model saved without `firstYear` was trained on Spark's years, and so must keep them. */
function partSource({ column, format, firstYear }: DatePartsOptions, part: DatePart) {
  const name = `\`${column.replaceAll("`", "``")}\``;
  const time = format ? `to_timestamp(${name}, '${format.replace(/['\\]/g, "\\$&")}')` : name;
  return {
    text: `${part === "epochDay" ? "unix_date" : part}(${time})`,
    option: format ? "format" : "column",
    isGenerated: true,
    as: `${column}_${part}`,
    firstYear: format && hasTwoDigitYear(format) ? firstYear : undefined,
  } satisfies FormulaSource;
}

/** An expression for each part. */
export function datePartSources(options: DatePartsOptions) {
  return [...new Set(options.parts)].map((part) => partSource(options, part));
}

const doubtfulCentury = defineWarning<{ column: string; count: number; year: number }>(
  "two-digit-year",
  ({ column, count, year }) =>
    `The two-digit year in ${quoted(column)} is read as ${FIRST_DOUBTFUL_YEAR} or later in ` +
    `${counted(count, "row")}, such as ${year}. If that is ${year - 100}, set firstYear to the ` +
    "earliest year that the column can hold.",
);

function warnOfLateYears(column: string, years: Column, context: TransformContext): void {
  const late = new Float64Array((years as NumberColumn).values).filter((year) =>
    year >= FIRST_DOUBTFUL_YEAR
  );
  if (late.length === 0) return;
  const facts = { column, count: late.length, year: late[0] };
  context.report({ ...doubtfulCentury(facts), option: ["format"] });
}

/** Every part fails on the same rows, so all parts report the same notice. */
function unreadDates({ column, format }: DatePartsOptions, notice: Notice): Notice {
  const { count, example } = notice.data!;
  const expected = format ? `in the format ${format}` : "such as 2024-01-31";
  return {
    ...notice,
    data: { column, count, example },
    message: `${quoted(column)} is not a date ${expected} in ${count} of the rows, such as ` +
      `${quoted(example)}. Their parts are missing. If these are dates, set format to match them.`,
  };
}

/** Spark's `year`, `month` and the like. */
export const dateParts = defineStage({
  name: "dateParts",
  description: "Adds a column of numbers for each of the chosen parts of a date or a time.",
  rowIndependent: true,
  options,

  schema(input, options, context) {
    const { column, format } = options;
    const sources = datePartSources(options);
    if (!format && input.find(({ name }) => name === column)?.type === "number") {
      context.error({
        code: "date-format-needed",
        data: { column },
        message: `The column ${quoted(column)} holds numbers, so its dates need a format`,
        hint: "For 20240131, set format: yyyyMMdd. For seconds since 1970, derive " +
          "from_unixtime(...) first.",
        option: ["column"],
      });
    } else Formula.check(sources[0], input, context);
    const made = sources.map(({ as }) => ({ name: as, type: "number" as const, from: [column] }));
    return withFields(input, ...made);
  },

  transform(table, _, options, context) {
    const report = (notice: Notice): void => context.report(unreadDates(options, notice));
    const compute = (source: FormulaSource): Column =>
      computeColumn(source, table, { ...context, report });
    const parts = new Map(datePartSources(options).map((source) => [source.as, compute(source)]));
    const year = partSource(options, "year");
    if (year.firstYear === DEFAULT_FIRST_YEAR) {
      warnOfLateYears(options.column, parts.get(year.as) ?? compute(year), context);
    }
    return table.withAll([...parts]);
  },
});
