import { z } from "zod";
import { listed, quoted } from "@perspec/diagnostics";
import { columnOption, defineStage, memoize } from "@perspec/plugin";
import { numberColumn, withFields } from "@perspec/table";
import * as quantities from "./cells/quantities.ts";
import { cellReader, unreadCells } from "./cells/read_cells.ts";
import { groupSql, type ParsingSql, rewriteSql, toAsciiSql } from "./cells/rewriting_sql.ts";

const MAX_UNITS = 50;
const unit = z.string().max(quantities.MAX_QUANTITY_LENGTH);
const name = z.string().min(1);

const options = z.strictObject({
  column: columnOption({ description: "The column of text.", types: ["text"] }),
  units: z.union([
    z.array(unit).min(1).max(MAX_UNITS),
    z.record(unit, z.number()).refine(
      (units) => Object.keys(units).length >= 1 && Object.keys(units).length <= MAX_UNITS,
      `Give from 1 to ${MAX_UNITS} units`,
    ),
  ]).default([""]).describe(
    'What may stand beside a number, where "" is nothing. A list gives a column for each unit. ' +
      "A mapping such as { h: 60, min: 1 } gives one column: the sum of the numbers times these.",
  ),
  decimal: z.enum([".", ","]).default(".").describe(
    "The decimal mark. The other one may group the digits, as may a space or an apostrophe.",
  ),
  as: z.union([name, z.array(name)]).optional().describe(
    "A name for each result. Default: replace the column, or for a list of units, add COLUMN_UNIT.",
  ),
});

export type ParseNumberOptions = z.output<typeof options>;

/** A result: the sum over the numbers in these groups of the pattern, each times its factor. */
type Terms = readonly (readonly [group: number, factor: number])[];

/** The pattern for a cell, and the terms of each result. */
function planResults(
  { units, decimal }: ParseNumberOptions,
): { pattern: string; results: Terms[] } {
  // In a text such as `2h 35m`, the larger unit comes first, and a bare number last.
  const entries = Array.isArray(units)
    ? units.map((unit) => [unit, 1] as const)
    : Object.entries(units).sort(([a, x], [b, y]) => Number(!a) - Number(!b) || y - x);
  const terms = entries.map(([, factor], i) => [i + 2, factor] as const);
  return {
    pattern: quantities.quantityPattern(entries.map(([unit]) => unit), decimal),
    results: Array.isArray(units) ? terms.map((term) => [term]) : [terms],
  };
}

function defaultNames({ column, units }: ParseNumberOptions): string[] {
  return Array.isArray(units) && units.length > 1
    ? units.map((unit) => `${column}_${unit || "number"}`)
    : [column];
}

function resultNames(options: ParseNumberOptions): string[] {
  return options.as === undefined ? defaultNames(options) : [options.as].flat();
}

/** For each result, the function from a cell's text to it, or to NaN. */
export function numberParsers(options: ParseNumberOptions): ((text: string) => number)[] {
  const { pattern, results } = planResults(options);
  const [regex, { decimal }] = [new RegExp(pattern), options];
  const toNumber = (digits: string): number =>
    Number(digits.replaceAll(quantities.groupMark(decimal), "").replace(decimal, "."));
  return results.map((terms) => (text) => {
    const match = text.length <= quantities.MAX_QUANTITY_LENGTH &&
      regex.exec(quantities.cleanQuantity(text));
    if (!match || terms.every(([group]) => !match[group])) return NaN;
    const sum = terms.reduce(
      (sum, [group, factor]) => sum + toNumber(match[group] ?? "0") * factor,
      0,
    );
    return match[1] === "-" ? 0 - sum : sum;
  });
}

/** The stage in Spark SQL, given the cell. */
export function parseNumberSql(options: ParseNumberOptions, text: string): ParsingSql {
  const { pattern, results } = planResults(options);
  const marks = `'${options.decimal}${quantities.groupMark(options.decimal)}'`;
  const short = `IF(length(${text}) <= ${quantities.MAX_QUANTITY_LENGTH}, ${text}, NULL)`;
  const cleaned = rewriteSql(toAsciiSql(short), quantities.QUANTITY_RULES);
  const resultSql = (terms: Terms): string => {
    const products = terms.map(([group, factor]) =>
      `double(translate(${
        groupSql("cleaned", pattern, group)
      }, ${marks}, '.')) * double('${factor}')`
    );
    const sum = `0D + ${products.map((product) => `coalesce(${product}, 0D)`).join(" + ")}`;
    const signed = `IF(startswith(cleaned, '-'), 0D - (${sum}), ${sum})`;
    return `IF(coalesce(${products.join(", ")}) IS NULL, NULL, ${signed})`;
  };
  return {
    shared: { cleaned },
    results: resultNames(options).map((as, i) => [as, resultSql(results[i])]),
  };
}

const numberReaders = memoize((options: ParseNumberOptions) =>
  numberParsers(options).map(cellReader)
);

function wordUnread(options: ParseNumberOptions): (count: number, example: string) => string {
  const { column, units } = options;
  const named = (Array.isArray(units) ? units : Object.keys(units)).filter(Boolean);
  const expected = named.length > 0 ? `a number with ${listed(named.map(quoted))}` : "a number";
  return (count, example) =>
    `${quoted(column)} is not ${expected} in ${count} of the rows, such as ${quoted(example)}. ` +
    "They count as missing. If these are numbers, set units or decimal to match them.";
}

/** What a Spark program does with `regexp_extract` and `CAST`. */
export const parseNumber = defineStage({
  name: "parseNumber",
  description: "Reads the number in a text with a unit or a currency, such as 74.5 bhp or 2h 35m.",
  rowIndependent: true,
  options,

  schema(input, options, context) {
    const [names, needed] = [resultNames(options), defaultNames(options).length];
    if (names.length !== needed || new Set(names).size < needed) {
      context.error({
        code: "invalid-option",
        data: { subject: "as" },
        message: needed === 1
          ? "parseNumber makes one column here, so it needs one name"
          : `parseNumber makes ${needed} columns here, so it needs as many different names`,
        hint:
          "A list of units gives a column for each, and a mapping gives one. Name each under as.",
        option: [options.as === undefined ? "units" : "as"],
      });
    }
    const made = names.map((name) => ({ name, type: "number" as const, from: [options.column] }));
    return withFields(input, ...made);
  },

  transform(table, _, options, context) {
    const texts = table.column(options.column, "text");
    const results = numberReaders(options).map((read) => read(texts));
    const isUnread = (row: number): boolean => results.every((values) => Number.isNaN(values[row]));
    const unread = unreadCells(options.column, texts, isUnread, wordUnread(options));
    if (unread) context.report({ ...unread, option: ["units"] });
    return table.withAll(resultNames(options).map((name, i) => [name, numberColumn(results[i])]));
  },
});
