import { z } from "zod";
import { type Notice, quoted } from "@perspec/diagnostics";
import { columnOption, defineStage } from "@perspec/plugin";
import { withFields } from "@perspec/table";
import type { Source } from "./formula.ts";
import { formulas, loadFormulas } from "./on_demand.ts";

/** But for `epochDay`, each is the name of a function in Spark SQL. */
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
});

export type DatePartsOptions = z.output<typeof options>;

/** An expression for each part. */
export function datePartSources({ column, parts, format }: DatePartsOptions) {
  const name = `\`${column.replaceAll("`", "``")}\``;
  const time = format ? `to_timestamp(${name}, '${format.replace(/['\\]/g, "\\$&")}')` : name;
  return [...new Set(parts)].map((part): Required<Source> => ({
    text: `${part === "epochDay" ? "unix_date" : part}(${time})`,
    option: format ? "format" : "column",
    isGenerated: true,
    as: `${column}_${part}`,
  }));
}

/** Every part fails on the same rows, so one notice speaks for them all. */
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
  load: () => loadFormulas(),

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
    } else formulas().Formula.check(sources[0], input, context);
    const made = sources.map(({ as }) => ({ name: as, type: "number" as const, from: [column] }));
    return withFields(input, ...made);
  },

  transform(table, _, options, context) {
    const report = (notice: Notice): void => context.report(unreadDates(options, notice));
    return table.withAll(
      datePartSources(options).map((source) => [
        source.as,
        formulas().computeColumn(source, table, { ...context, report }),
      ]),
    );
  },
});
