/** Names, texts and numbers in SQL that DuckDB and Spark read alike. */
import type { Difference } from "../dataflow/difference.ts";
import type { Column } from "../dataflow/graph.ts";
import type { Span } from "../source/program.ts";

/** The words that either dialect does not take as the name of a column or a table. */
const RESERVED = new Set(
  ("all analyse analyze and anti any array as asc asof asymmetric at authorization between bigint " +
    "binary bit boolean both by case cast char character check coalesce collate collation column " +
    "columns concurrently constraint create cross current_date current_time current_timestamp " +
    "current_user dec decimal default deferrable desc describe distinct do else end except exists " +
    "extract false fetch float for foreign freeze from full generated glob group grouping " +
    "grouping_id having ilike in initially inner inout int integer intersect interval into is " +
    "isnull join lambda lateral leading left like limit map minus national natural nchar none not " +
    "notnull null nullif numeric offset on only or order out outer overlaps overlay pivot " +
    "pivot_longer pivot_wider placing position positional precision primary qualify real " +
    "references returning right row select semi setof show similar smallint some struct substring " +
    "summarize symmetric table tablesample then time timestamp to trailing treat trim true " +
    "try_cast tuple union unique unpack unpivot user using values varchar variadic verbose when " +
    "where window with").split(" "),
);

/** How tightly the outermost operator binds. The dialects differ among tests, so none is nested. */
export const BINDS = {
  unknown: 0,
  or: 1,
  and: 2,
  not: 3,
  test: 4,
  sum: 5,
  product: 6,
  term: 7,
} as const;

/** A part of a query. */
export interface Term {
  readonly text: string;
  /** By default, as tightly as a name. */
  readonly binds?: number;
  /** Spark's type of it, if that is known. */
  readonly type?: string;
  /** The value of a literal. */
  readonly value?: number | string;
  /** Of a timestamp: the date whose midnight it is. */
  readonly date?: Term;
}

/** Where a term is printed. */
export interface Context {
  readonly at: Span;
  readonly isAnsi: boolean;
  termOf(column: Column): Term;
  /** The name under which the `SELECT` defines a window. */
  windowNamed(definition: string): string;
  differs(difference: Omit<Difference, "at">): void;
}

export function within({ text, binds = BINDS.term }: Term, needed: number): string {
  return binds < needed ? `(${text})` : text;
}

export function identifier(name: string): string {
  const isPlain = /^[a-z_]\w*$/i.test(name) && !RESERVED.has(name.toLowerCase()) &&
    !/^xml/i.test(name);
  return isPlain ? name : `"${name.replaceAll('"', '""')}"`;
}

/** The dialects escape in different ways, and Spark substitutes `${...}`, so `chr` spells those. */
export function textTerm(value: string): Term {
  const parts = value.split(/(['\\]|\$(?=\{)|[^ -~\u0080-\u{10ffff}])/u)
    .map((part, i) => i % 2 === 1 ? `chr(${part.charCodeAt(0)})` : `'${part}'`)
    .filter((part) => part !== "''");
  const text = parts.length > 1 ? `(${parts.join(" || ")})` : parts[0] ?? "''";
  return { text, type: "string", value };
}

/** Without an exponent, a number with a point is a decimal. */
export function doubleTerm(value: number): Term {
  const text = !Number.isFinite(value)
    ? `CAST('${value}' AS DOUBLE)`
    : String(value).replace(/^[^e]*$/, "$&e0");
  return { text, type: "double", value, binds: value < 0 ? BINDS.product : BINDS.term };
}

export function call(name: string, ...args: readonly Term[]): Term {
  return { text: `${name}(${args.map(({ text }) => text).join(", ")})` };
}

export function castTerm({ text }: Term, type: string, word = "CAST"): Term {
  return { text: `${word}(${text} AS ${type.toUpperCase()})`, type };
}

/** Says that the two dialects are not known to agree on something. */
export function mayDiffer(context: Context, message: string): void {
  context.differs({ code: "sql-dialect", message });
}

export function noteDuckDbOnly(context: Context, what: string): void {
  context.differs({
    code: "duckdb-only",
    message: `The query has DuckDB's ${what} for this, which the Spark engine does not take.`,
    severity: "note",
  });
}

/** A call of a function that DuckDB has, and Spark lacks. */
export function duckDbCall(context: Context, name: string, ...args: readonly Term[]): Term {
  noteDuckDbOnly(context, name);
  return call(name, ...args);
}
