/** Spark's `Column`, as the text of its SQL. */
import { printName } from "@perspec/expressions/spark-types";
import type { Statistic } from "../data/statistics.ts";
import type { Field } from "../dataflow/graph.ts";
import { splitReference, tagged } from "../dataflow/references.ts";
import type { Sql } from "../dataflow/resolve_sql.ts";
import { literalSql, windowSql } from "../dataflow/sql_text.ts";
import { bind, byName, type Method } from "../interpreter/tables.ts";
import { type Call, Modelled, type Value } from "../interpreter/values.ts";
import { BINDS } from "../query/dialect.ts";
import { unquoted } from "../sql/tokens.ts";
import { typeArgument } from "./types.ts";
import { Window } from "./window.ts";

interface Traits {
  readonly binds?: number;
  readonly hasSqlText?: boolean;
  /** The name that `alias` has given it. */
  readonly alias?: string;
  /** The column that it is, perhaps with a cast. */
  readonly reference?: string;
  readonly castTo?: string;
  /** Of `df["*"]`: the fields of that DataFrame. */
  readonly of?: readonly Field[];
  /** Its reference is in backticks, so a dot in it is a part of one name. */
  readonly isQuoted?: boolean;
  /** Its reference is to a struct, whose fields are attributes in Python. */
  readonly isStruct?: boolean;
  /** `CASE ...` without its `END`, while `when` and `otherwise` may follow. */
  readonly openCase?: string;
  readonly aggregate?: { readonly statistic: Statistic; readonly of?: SparkColumn };
  /** The length of an array; with `explodes`, how often each row is repeated. */
  readonly length?: number;
  readonly explodes?: boolean;
}

export class SparkColumn extends Modelled implements Sql {
  readonly typeName = "Column";

  constructor(readonly sql: string, readonly traits: Traits = {}) {
    super();
  }

  get hasSqlText(): boolean | undefined {
    return this.traits.hasSqlText;
  }

  /** Its text as an operand of an operator that binds so tightly. */
  within(binds: number): string {
    return (this.traits.binds ?? BINDS.term) < binds ? `(${this.sql})` : this.sql;
  }

  attribute(name: string): Value | undefined {
    return bind(METHODS.get(name), this) ?? (this.traits.isStruct ? this.member(name) : undefined);
  }

  named(alias: string | undefined): SparkColumn {
    return new SparkColumn(this.sql, { ...this.traits, alias });
  }

  /** A field of the struct that it names, which Perspec reads as a column of its own. */
  private member(name: string): SparkColumn | undefined {
    const { reference, castTo, isStruct } = this.traits;
    if (reference === undefined || castTo) return undefined;
    const [parent, origin] = splitReference(reference);
    return columnNamed(`${parent}.${name}`, origin, isStruct);
  }

  override index(key: Value, call: Call): Value {
    if (typeof key === "string") {
      return this.member(key) ?? call.unknown("This field is not translated");
    }
    return combined(`${this.within(BINDS.term)}[${call.asNumber(key)}]`, [this], call);
  }

  override operate(operator: string, operands: readonly Value[], call: Call): Value {
    const [a, b] = operands.map((operand) => asLiteral(operand, call));
    if (!b && /^[~!]$/.test(operator)) {
      return combined(`NOT ${a.within(BINDS.term)}`, [a], call, { binds: BINDS.not });
    }
    if (!b && operator === "-") {
      return combined(`-${a.within(BINDS.term)}`, [a], call, { binds: BINDS.product });
    }
    if (b && operator === "**") return sqlFunction("pow", [a, b], call);
    if (!b || !OPERATORS.has(operator)) {
      throw call.unknown(`${operator} is not translated for a Column`);
    }
    return infix(a, operator, b, call);
  }
}

export function combined(
  sql: string,
  parts: readonly SparkColumn[],
  call: Call,
  traits?: Traits,
): SparkColumn {
  call.assertLength(sql.length);
  return new SparkColumn(sql, {
    hasSqlText: parts.some(({ hasSqlText }) => hasSqlText),
    ...traits,
  });
}

/** `origin` is that of the field which the name meant in the DataFrame that it was taken from. */
export function columnNamed(name: string, origin?: string, isStruct?: boolean): SparkColumn {
  const plain = unquoted(name);
  const reference = origin === undefined ? plain : tagged(plain, origin);
  const isQuoted = /^`(?:[^`]|``)*`$/.test(name);
  return new SparkColumn(reference === "*" ? "*" : printName(reference), {
    reference,
    isQuoted,
    isStruct,
  });
}

/** The column as a key to sort by, for a method or a function such as `desc_nulls_first`. */
export function sortOrder(column: SparkColumn, name: string, call: Call): SparkColumn {
  return combined(`${column.sql} ${name.replaceAll("_", " ").toUpperCase()}`, [column], call);
}

export const SORT_ORDERS = ["asc", "desc"]
  .flatMap((order) => [order, `${order}_nulls_first`, `${order}_nulls_last`]);

export function sqlText(sql: string): SparkColumn {
  return new SparkColumn(sql.trim(), { hasSqlText: true, binds: BINDS.unknown });
}

/** A column, where a plain value stands for itself. */
export function asLiteral(value: Value, call: Call): SparkColumn {
  if (value instanceof SparkColumn) return value;
  if (typeof value === "function" || typeof value === "object" && value !== null) {
    throw call.wrong(value, "a Column");
  }
  const sql = literalSql(value);
  return new SparkColumn(sql, { binds: sql.startsWith("-") ? BINDS.product : BINDS.term });
}

/** A column, where a text is the name of one. */
export function asColumn(value: Value, call: Call): SparkColumn {
  return typeof value === "string" ? columnNamed(value) : asLiteral(value, call);
}

export function sqlFunction(name: string, args: readonly SparkColumn[], call: Call): SparkColumn {
  return combined(`${name}(${args.map(({ sql }) => sql).join(", ")})`, args, call);
}

const OPERATORS = byName<readonly [sql: string, binds: number]>({
  "| || or": ["OR", BINDS.or],
  "& && and": ["AND", BINDS.and],
  "== === equalTo": ["=", BINDS.test],
  "!= =!= !== <> notEqual": ["!=", BINDS.test],
  "<=> eqNullSafe": ["<=>", BINDS.test],
  "< lt": ["<", BINDS.test],
  "<= leq": ["<=", BINDS.test],
  "> gt": [">", BINDS.test],
  ">= geq": [">=", BINDS.test],
  like: ["LIKE", BINDS.test],
  ilike: ["ILIKE", BINDS.test],
  rlike: ["RLIKE", BINDS.test],
  "+ plus": ["+", BINDS.sum],
  "- minus": ["-", BINDS.sum],
  "* multiply": ["*", BINDS.product],
  "/ divide": ["/", BINDS.product],
  "% mod": ["%", BINDS.product],
});

function infix(a: SparkColumn, operator: string, b: SparkColumn, call: Call): SparkColumn {
  const [sql, binds] = OPERATORS.get(operator)!;
  const left = a.within(binds === BINDS.test ? BINDS.sum : binds);
  return combined(`${left} ${sql} ${b.within(binds + 1)}`, [a, b], call, { binds });
}

function test(
  self: SparkColumn,
  rest: string,
  others: readonly SparkColumn[],
  call: Call,
): SparkColumn {
  return combined(`${self.within(BINDS.sum)} ${rest}`, [self, ...others], call, {
    binds: BINDS.test,
  });
}

function literals(call: Call): SparkColumn[] {
  return [...call.args, ...call.named.values()].flat().map((value) => asLiteral(value, call));
}

/** Adds a branch to a `CASE`, or starts one. */
export function when(call: Call, before?: SparkColumn): SparkColumn {
  const [condition, value] = literals(call);
  if (!value || before && !before.traits.openCase) throw call.unknown("This when is not valid");
  const openCase = `${before?.traits.openCase ?? "CASE"} WHEN ${condition.sql} THEN ${value.sql}`;
  return combined(`${openCase} END`, [before ?? value, condition, value], call, { openCase });
}

function over(self: SparkColumn, call: Call): SparkColumn {
  const window = call.get(0, "window") ?? new Window();
  if (!(window instanceof Window)) throw call.wrong(window, "a Window");
  const [partition, order] = [window.partition, window.order]
    .map((keys) => keys.map((key) => asColumn(key, call)));
  const [keys, sortKeys] = [partition, order].map((columns) => columns.map(({ sql }) => sql));
  const sql = `${self.sql} OVER (${windowSql(keys, sortKeys, window.frame)})`;
  return combined(sql, [self, ...partition, ...order], call);
}

const asFunction = (name: string): Method<SparkColumn> => (self, call) =>
  sqlFunction(name, [self, ...literals(call)], call);

const METHODS: ReadonlyMap<string, Method<SparkColumn>> = byName<Method<SparkColumn>>({
  ...Object.fromEntries([...OPERATORS.keys()].map((name): [string, Method<SparkColumn>] => [
    name,
    (self, call) => infix(self, name, asLiteral(call.args[0] ?? null, call), call),
  ])),
  ...Object.fromEntries(
    SORT_ORDERS.map((name): [string, Method<SparkColumn>] => [
      name,
      (self, call) => sortOrder(self, name, call),
    ]),
  ),
  "alias as name": (self, call) => call.args.length === 0 ? self : self.named(call.text(0)),
  over,
  "cast astype try_cast"(self, call) {
    const castTo = typeArgument(call.required(0, "dataType"), call);
    const reference = self.traits.castTo ? undefined : self.traits.reference;
    return combined(`CAST(${self.sql} AS ${castTo.toUpperCase()})`, [self], call, {
      reference,
      castTo,
    });
  },
  isNull: (self, call) => test(self, "IS NULL", [], call),
  isNotNull: (self, call) => test(self, "IS NOT NULL", [], call),
  isNaN: asFunction("isnan"),
  "isin isInCollection"(self, call) {
    const items = literals(call);
    return test(self, `IN (${items.map(({ sql }) => sql).join(", ")})`, items, call);
  },
  between(self, call) {
    const bounds = literals(call);
    const range = bounds.map((bound) => bound.within(BINDS.sum)).join(" AND ");
    return test(self, `BETWEEN ${range}`, bounds, call);
  },
  contains: asFunction("contains"),
  "startswith startsWith": asFunction("startswith"),
  "endswith endsWith": asFunction("endswith"),
  substr: asFunction("substring"),
  "getItem getField": (self, call) => self.index(call.required(0), call),
  when: (self, call) => when(call, self),
  otherwise(self, call) {
    const value = asLiteral(call.args[0] ?? call.named.get("value") ?? null, call);
    if (!self.traits.openCase) throw call.unknown("This otherwise follows no when");
    return combined(`${self.traits.openCase} ELSE ${value.sql} END`, [self, value], call);
  },
});
