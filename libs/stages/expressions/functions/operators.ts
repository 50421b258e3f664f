/** Arithmetic, comparisons, logic and choices. `evaluate/` has the loops for most of them. */
import { compareText } from "@perspec/table";
import { isPresent, type Scalar, type SqlFunction, type SqlFunctions } from "../expression.ts";
import { infix, wholeSql } from "./sql_text.ts";

type Value = number | string;

function compare(a: Value, b: Value): number {
  if (typeof a === "string") return compareText(a, b as string);
  return a < (b as number) ? -1 : a > (b as number) ? 1 : 0;
}

function arithmetic(sign: string): SqlFunction {
  return { parameters: ["number", "number"], returns: "same", sql: infix(sign) };
}

function division(compute: (a: number, b: number) => number): SqlFunction {
  return {
    parameters: ["number", "number"],
    returns: "same",
    compute: (a: number, b: number) => b === 0 ? NaN : compute(a, b),
    failure: "division-by-zero",
  };
}

function comparison(sign: string, compute: (a: Value, b: Value) => boolean): SqlFunction {
  return { parameters: ["same", "same"], returns: "boolean", compute, sql: infix(sign) };
}

function connective(word: string): SqlFunction {
  const parameters = ["boolean", "boolean"] as const;
  return { parameters, variadic: true, returns: "boolean", sql: infix(word) };
}

/** `greatest` or `least`, which pass over missing values. */
function extreme(direction: number): SqlFunction {
  return {
    parameters: ["same", "same"],
    variadic: true,
    returns: "same",
    acceptsMissing: true,
    compute: (...values: Scalar[]) =>
      values.reduce((best, next) =>
        isPresent(next) && (!isPresent(best) || direction * compare(next!, best!) > 0) ? next : best
      ),
  };
}

function caseSql(...args: string[]): string {
  const words = args.map((arg, i) =>
    `${i === args.length - 1 ? "ELSE" : i % 2 === 0 ? "WHEN" : "THEN"} ${arg}`
  );
  return `CASE ${words.join(" ")} END`;
}

export const OPERATORS: SqlFunctions = {
  "+": arithmetic("+"),
  "-": arithmetic("-"),
  "*": arithmetic("*"),
  "/": { ...arithmetic("/"), returns: "double", failure: "division-by-zero" },
  "%": { ...division((a, b) => a % b), sql: infix("%") },
  pmod: division((a, b) => a % b < 0 ? (a % b + b) % b : a % b),
  div: {
    ...division((a, b) => Math.trunc(a / b)),
    returns: "number",
    sql: (a, b) => wholeSql(`${a} / ${b}`, "CAST(v AS BIGINT)"),
  },
  negative: { parameters: ["number"], returns: "same", compute: (x: number) => 0 - x },

  "=": comparison("=", (a, b) => a === b),
  "!=": comparison("!=", (a, b) => a !== b),
  "<": comparison("<", (a, b) => compare(a, b) < 0),
  "<=": comparison("<=", (a, b) => compare(a, b) <= 0),
  ">": comparison(">", (a, b) => compare(a, b) > 0),
  ">=": comparison(">=", (a, b) => compare(a, b) >= 0),
  "<=>": {
    ...comparison("<=>", (a, b) => a === b || (!isPresent(a) && !isPresent(b))),
    acceptsMissing: true,
  },
  in: {
    parameters: ["same", "same"],
    variadic: true,
    returns: "boolean",
    acceptsMissing: true,
    compute: (value: Scalar, ...list: Scalar[]) =>
      isPresent(value) ? list.includes(value) || (list.every(isPresent) ? false : NaN) : NaN,
    sql: (value, ...list) => `(${value} IN (${list.join(", ")}))`,
  },
  isnull: {
    parameters: ["same"],
    returns: "boolean",
    acceptsMissing: true,
    compute: (value: Scalar) => !isPresent(value),
  },

  and: connective("AND"),
  or: connective("OR"),
  not: {
    parameters: ["boolean"],
    returns: "boolean",
    compute: (x: number) => 1 - x,
    sql: (x) => `(NOT ${x})`,
  },

  // Conditions and results in turn, then the result for all other rows.
  case: { parameters: ["boolean", "same", "same"], variadic: true, returns: "same", sql: caseSql },
  coalesce: { parameters: ["same"], variadic: true, returns: "same" },
  greatest: extreme(1),
  least: extreme(-1),
};
