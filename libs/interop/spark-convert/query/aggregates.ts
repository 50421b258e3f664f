/** Spark's aggregates and window functions: their types, and SQL that gives their values. */
import { decimalOf, decimalType, isIntegral } from "@perspec/expressions/spark-types";
import type { RowsCall } from "../dataflow/graph.ts";
import { mapCall, operandsOf } from "../dataflow/relation.ts";
import { windowSql } from "../dataflow/sql_text.ts";
import { byName } from "../interpreter/tables.ts";
import { Unknown } from "../interpreter/values.ts";
import { asNumber, converted } from "./casts.ts";
import {
  BINDS,
  call,
  castTerm,
  type Context,
  noteDuckDbOnly,
  type Term,
  within,
} from "./dialect.ts";
import { scalarTerm } from "./scalar.ts";

interface Definition {
  /** From that of the first argument. By default it is the same. */
  readonly type?: string | ((argument?: string) => string | undefined);
  /** Its name in the query, if that is another. */
  readonly name?: string;
  /** Its arguments are numbers. */
  readonly isNumeric?: boolean;
  /** Its value depends on the order of the rows, even where they are all in its frame. */
  readonly isOrdered?: boolean;
  /** Why Spark's value may be another. */
  readonly doubt?: readonly [code: string, message: string];
}

function widened(type: string | undefined, digits: number, scale: number): string | undefined {
  const decimal = decimalOf(type);
  if (!decimal) return type && "double";
  return decimalType(decimal.precision - decimal.scale + digits, decimal.scale + scale, 38);
}

const APPROXIMATE = [
  "approximate-aggregate",
  "Spark estimates this aggregate, and the query computes it exactly.",
] as const;

const TIES = [
  "arbitrary-row",
  "Where several values qualify for this aggregate, Spark and the query may each take another.",
] as const;

const AGGREGATES = byName<Definition>({
  "count count_if": { type: "bigint", name: "count" },
  sum: { type: (type) => isIntegral(type) ? "bigint" : widened(type, 10, 0), isNumeric: true },
  "avg mean": { type: (type) => widened(type, 0, 4) ?? "double", name: "avg", isNumeric: true },
  "min max": {},
  "stddev std stddev_samp": { type: "double", name: "stddev_samp", isNumeric: true },
  "variance var_samp": { type: "double", name: "var_samp", isNumeric: true },
  "stddev_pop var_pop covar_samp covar_pop corr median": { type: "double", isNumeric: true },
  percentile: { type: "double", name: "percentile_cont", isNumeric: true },
  "percentile_approx approx_percentile": { name: "percentile_disc", doubt: APPROXIMATE },
  approx_count_distinct: { type: "bigint", name: "count", doubt: APPROXIMATE },
  "bool_and every": { name: "bool_and" },
  "bool_or some": { name: "bool_or" },
  "first first_value any_value": { name: "first", isOrdered: true },
  "last last_value": { name: "last", isOrdered: true },
  "max_by min_by mode": { doubt: TIES },
});

/** Those that are known to be aggregates, and that a query does not have. */
const OTHERS =
  /^(collect_(list|set)|array_agg|listagg|skewness|kurtosis|product|try_(sum|avg)|bit_(and|x?or)|regr_\w+)$/;

const WINDOW_FUNCTIONS = byName<Definition>({
  "rank dense_rank": { type: "int" },
  "percent_rank cume_dist": { type: "double" },
  "row_number ntile": { type: "int", isOrdered: true },
  "lag lead nth_value": { isOrdered: true },
});

export function isAggregateFunction(name: string): boolean {
  return AGGREGATES.has(name) || OTHERS.test(name);
}

export function isWindowFunction(name: string): boolean {
  return WINDOW_FUNCTIONS.has(name);
}

function definitionOf({ name }: Pick<RowsCall, "name">): Definition | undefined {
  return AGGREGATES.get(name) ?? WINDOW_FUNCTIONS.get(name);
}

export function resultType(call: RowsCall): string | undefined {
  const { type = (argument?: string) => argument } = definitionOf(call) ??
    { type: () => undefined };
  return typeof type === "string" ? type : type(call.args[0]?.spark?.tree.type);
}

/** Whether the order of rows that are equal in a window's keys matters. */
export function dependsOnTies(call: RowsCall): boolean {
  const { frame = "" } = call.over ?? {};
  return Boolean(definitionOf(call)?.isOrdered) ||
    frame.startsWith("ROWS") && !/UNBOUNDED PRECEDING AND UNBOUNDED/.test(frame);
}

function overClause({ over }: RowsCall<Term>, context: Context): string {
  if (!over) return "";
  const partition = over.partition.map(({ text }) => text);
  const order = over.order.map(({ operand, order }) => `${operand.text} ${order}`);
  return ` OVER ${context.windowNamed(windowSql(partition, order, over.frame))}`;
}

/** The arguments and the clauses of a call as the query has them. Undefined if it has none. */
function rewritten(given: RowsCall<Term>, context: Context): RowsCall<Term> | undefined {
  const { args, args: [x, second, third], filter, over } = given;
  switch (given.name) {
    case "count":
      return args.length > 1 ? undefined : { ...given, args: x?.value === undefined ? args : [] };
    case "count_if":
      return { ...given, args: [{ text: `CASE WHEN ${x.text} THEN 1 END` }] };
    case "approx_count_distinct":
      return { ...given, args: [x], isDistinct: true };
    case "median":
      return { ...given, args: [converted(x, "double", context)] };
    case "lag":
    case "lead": {
      if (!third || !x.type || third.type === "void") return given;
      // DuckDB casts the default to the column's type, and holds whole doubles as integers.
      const isFraction = x.type === "double" && !Number.isInteger(third.value);
      const value = isFraction ? castTerm(x, "double") : x;
      return { ...given, args: [value, second, converted(third, x.type, context)] };
    }
  }
  if (!/^(first|last|any_value)/.test(given.name)) return given;
  const ignoresNulls = given.ignoresNulls || second?.text === "TRUE";
  if (over) return { ...given, args: [x], ignoresNulls };
  const conditions = [
    filter && within(filter, BINDS.and),
    ignoresNulls && `${within(x, BINDS.sum)} IS NOT NULL`,
  ];
  const text = conditions.filter(Boolean).join(" AND ");
  return { name: given.name, args: [x], filter: text ? { text } : undefined };
}

function head(name: string, { args, isDistinct, ignoresNulls, over }: RowsCall<Term>): string {
  if (name.startsWith("percentile") && !over) {
    return `${name}(${args[1].text}) WITHIN GROUP (ORDER BY ${args[0].text})`;
  }
  const list = args.map(({ text }) => text).join(", ") || (name === "count" ? "*" : "");
  const spelling = over && /^(first|last)$/.test(name) ? `${name}_value` : name;
  return `${spelling}(${isDistinct ? "DISTINCT " : ""}${list}${
    ignoresNulls ? " IGNORE NULLS" : ""
  })`;
}

function warn(source: RowsCall, printed: RowsCall<Term>, context: Context): void {
  const { doubt, isOrdered } = definitionOf(source)!;
  const [code, message] = doubt ?? (isOrdered && !source.over ? TIES : []);
  if (code) context.differs({ code, message: message! });
  if (operandsOf(source).some(({ spark }) => spark!.caveats.includes("nan"))) {
    context.differs({
      code: "nan-as-missing",
      message: "In Spark this reads values that can be NaN, which the query may take for null.",
    });
  }
  const own = printed.ignoresNulls
    ? "IGNORE NULLS"
    : printed.isDistinct && printed.over && "DISTINCT over a window";
  if (own) noteDuckDbOnly(context, own);
}

/** It throws an `Unknown` if DuckDB is not known to have an equivalent. */
export function rowsTerm(source: RowsCall, context: Context): Term {
  const definition = definitionOf(source);
  const name = definition?.name ?? source.name;
  const given = mapCall(source, (operand) => scalarTerm(operand, context));
  const isValid = name.startsWith("percentile")
    ? !given.over && typeof given.args[1]?.value === "number" &&
      given.args.length <= (source.name === "percentile" ? 2 : 3)
    : given.args.length > 0 || /^(count|\w*rank|cume_dist|row_number)$/.test(source.name);
  const args = definition?.isNumeric ? given.args.map((arg) => asNumber(arg, context)) : given.args;
  const printed = definition && isValid && rewritten({ ...given, args }, context);
  if (!printed) throw new Unknown(`This ${source.name} is not translated`, context.at);
  warn(source, printed, context);
  const filter = printed.filter ? ` FILTER (WHERE ${printed.filter.text})` : "";
  const term = {
    text: head(name, printed) + filter + overClause(printed, context),
    type: "double",
  };
  // Without variance, Spark's correlation is null and DuckDB's is NaN.
  if (name === "corr") return call("nullif", term, castTerm({ text: "'NaN'" }, "double"));
  const type = resultType(source);
  return name === "avg" ? converted(term, type!, context) : { ...term, type };
}
