/** `groupBy`, `agg` and `pivot`, and SQL's `GROUP BY`. */
import { printName } from "@perspec/expressions/spark-types";
import { statisticOf } from "../data/statistic_of.ts";
import type { Frame } from "../dataflow/frame.ts";
import { tagged } from "../dataflow/references.ts";
import { mapCall } from "../dataflow/relation.ts";
import { type NamedCall, withAggregates } from "../dataflow/relational.ts";
import { byName } from "../interpreter/tables.ts";
import { javaHashCode, toText } from "../interpreter/texts.ts";
import { type Call, type Callable, Modelled, type Value } from "../interpreter/values.ts";
import { replaceCalls } from "../sql/calls.ts";
import { spellingOf, textOf, tokenize, type Tokens } from "../sql/tokens.ts";
import { asColumn, asLiteral, combined, SparkColumn } from "./column.ts";
import { aggregate } from "./functions.ts";
import { nameOfPart, outputName, rewritten, select } from "./projection.ts";
import { isNumeric } from "./types.ts";

/** The expression with a name wherever it repeats a key that is more than a plain name. */
function withKey(tokens: Tokens, key: Tokens, name: string): string {
  const spelling = spellingOf(key);
  const isTerm = key.length === 1
    ? key[0].name?.includes(".") || key[0].items
    : key.length === 2 && key[1].items || /^case .* end$/s.test(spelling);
  if (key.length > 1 && spellingOf(tokens) === spelling) return name;
  let text = "";
  for (let i = 0; i < tokens.length; i++) {
    const { gap, items } = tokens[i];
    const isKey = isTerm && spellingOf(tokens.slice(i, i + key.length)) === spelling;
    text += gap + (isKey ? name : items ? `(${withKey(items, key, name)})` : textOf([tokens[i]]));
    if (isKey) i += key.length - 1;
  }
  return text;
}

export interface Groups {
  /** It has a row for each group. */
  readonly frame: Frame;
  readonly keys: readonly SparkColumn[];
  /** The columns that were given, as expressions of those rows. */
  readonly columns: readonly SparkColumn[];
}

export function group(
  frame: Frame,
  keys: readonly SparkColumn[],
  columns: readonly SparkColumn[],
  title: string,
  call: Call,
): Groups {
  const { at } = call;
  const keyed = select(frame, keys, title, call);
  if (keyed.fields.length !== keys.length) throw call.unknown("These keys are not translated");
  const keyNames = keyed.fields.map(({ name }, i) => tagged(name, `key${i}`));
  const calls = new Map<string, NamedCall & { reference: string }>();
  const results = columns.map((column) => {
    const { hasSqlText } = column;
    const aggregated = replaceCalls(column.sql, "aggregate", (found) => {
      const id = `${hasSqlText} ${spellingOf(tokenize(found.text, at))}`;
      const name = nameOfPart(found, column);
      const resolved = mapCall(found.call, (sql) => ({ sql, hasSqlText }));
      const reference = tagged(name, String(calls.size));
      if (!calls.has(id)) calls.set(id, { name, call: resolved, reference });
      return printName(calls.get(id)!.reference);
    }, at);
    const sql = keys.reduce(
      (sql, key, i) => withKey(tokenize(sql, at), tokenize(key.sql, at), printName(keyNames[i])),
      aggregated,
    );
    return rewritten(column, sql, call);
  });
  const named = [...calls.values()];
  const rows = withAggregates(keyed.withFields(frame.fields), keyed.fields, named, { title, at });
  const references = [...keyNames, ...named.map(({ reference }) => reference)];
  return {
    frame: rows.withFields([
      ...rows.fields.slice(0, keys.length),
      ...rows.fields.map((field, i) => ({ ...field, name: references[i], qualifier: undefined })),
    ]),
    keys: keyNames.map((reference) => new SparkColumn(printName(reference), { reference })),
    columns: results,
  };
}

/** PySpark passes a dictionary through Java's `HashMap`, which orders it by the keys' hashes. */
function inJavaOrder(entries: Value[][], call: Call): Value[][] {
  const size = 2 ** Math.max(Math.ceil(Math.log2(entries.length / 0.75)), 4);
  function bucket([key]: Value[]): number {
    const hash = javaHashCode(call.asText(key));
    return (hash ^ hash >>> 16) & size - 1;
  }
  return entries.toSorted((a, b) => bucket(a) - bucket(b));
}

/** What `agg` is given: columns, a mapping from names to functions, or pairs of those. */
export function aggregatesOf(call: Call): SparkColumn[] {
  const [first] = call.args;
  const isPair = (value: Value): value is Value[] =>
    Array.isArray(value) && value.length === 2 && value.every((one) => typeof one === "string");
  const pairs = first instanceof Map
    ? call.isScala ? [...first] : inJavaOrder([...first], call)
    : call.args.filter(isPair);
  return pairs.length > 0
    ? pairs.map(([name, how]) => aggregate(call.asText(how).toLowerCase(), call.with([name])))
    : call.args.flat().map((value) => asColumn(value, call));
}

interface Pivot {
  readonly column: SparkColumn;
  readonly values: readonly Value[];
}

function pivotOf(frame: Frame, call: Call): Pivot {
  const column = asColumn(call.required(0, "pivot_col"), call);
  const rows = select(frame, [column], "pivot", call);
  const values = call.get(1, "values") ??
    statisticOf(rows, "list of values", rows.fields[0].column, call.at);
  return { column, values: call.asList(values) };
}

/** Each aggregate for each value. It is null for a group without the value, even as a count. */
function pivoted(columns: readonly SparkColumn[], pivot: Pivot, call: Call): SparkColumn[] {
  return pivot.values.flatMap((value) => {
    const filter = `FILTER (WHERE (${pivot.column.sql}) ${value === null ? "IS" : "="} ${
      asLiteral(value, call).sql
    })`;
    const name = value === null || typeof value === "boolean" ? String(value) : toText(value, call);
    return columns.map((column) => {
      const sql = replaceCalls(column.sql, "aggregate", ({ text }) => `${text} ${filter}`, call.at);
      const isNullAlready = /^(sum|avg|min|max)\(/.test(sql) && sql === `${column.sql} ${filter}`;
      return combined(
        isNullAlready
          ? sql
          : column.sql === "count(1)"
          ? `nullif(${sql}, 0)`
          : `CASE WHEN count(*) ${filter} > 0 THEN ${sql} END`,
        [column, pivot.column],
        call,
        { alias: columns.length > 1 ? `${name}_${outputName(column)}` : name },
      );
    });
  });
}

/** The keys and the aggregates, with a row for each group. */
export function aggregatedFrame(
  frame: Frame,
  keys: readonly SparkColumn[],
  columns: readonly SparkColumn[],
  call: Call,
): Frame {
  const title = keys.length > 0 ? "groupBy" : "agg";
  const groups = group(frame, keys, columns, title, call);
  const selected = select(groups.frame, groups.columns, title, call);
  return selected.withFields([...groups.frame.fields.slice(0, keys.length), ...selected.fields]);
}

/** What `groupBy` gives. `result` makes a DataFrame, even of what cannot be translated. */
export class GroupedData extends Modelled {
  readonly typeName = "GroupedData";

  constructor(
    private readonly frame: Frame,
    private readonly keys: () => readonly SparkColumn[],
    private readonly result: (make: () => Frame) => Value,
    private readonly pivot?: () => Pivot,
  ) {
    super();
  }

  attribute(name: string): Value | undefined {
    const { frame, keys, result, pivot } = this;
    const of = (make: (call: Call) => SparkColumn[]): Callable => (call) =>
      result(() =>
        aggregatedFrame(
          frame,
          keys(),
          pivot ? pivoted(make(call), pivot(), call) : make(call),
          call,
        )
      );
    const numbers = (): string[] =>
      frame.knownFields.filter(({ type }) => isNumeric(type)).map(({ name }) => printName(name));
    return byName<Callable>({
      agg: of(aggregatesOf),
      count: of(() => [new SparkColumn("count(1)", { alias: "count" })]),
      "mean avg sum min max": of((call) =>
        (call.args.length > 0 ? call.flattened() : numbers())
          .map((column) => aggregate(name, call.with([column])))
      ),
      pivot: (call) => new GroupedData(frame, keys, result, () => pivotOf(frame, call)),
    }).get(name);
  }
}
