/** Adds aggregates, window functions, joins and unions to a frame. */
import { printName } from "@perspec/expressions/spark-types";
import { attempt, Unknown } from "../interpreter/values.ts";
import { resultType } from "../query/aggregates.ts";
import type { Span } from "../source/program.ts";
import type { Frame } from "./frame.ts";
import {
  type Column,
  digest,
  Expression,
  type Field,
  fieldOf,
  type JoinKind,
  type NewColumn,
  type Relation,
  type RowsCall,
} from "./graph.ts";
import { isSameName, originOf, rootOf, tagged, withMerged } from "./references.ts";
import { choiceOf, columnsOf, mapCall, operandsOf } from "./relation.ts";
import { resolveSql, type Sql } from "./resolve_sql.ts";

/** Where in the program a step comes from. */
export interface Site {
  readonly title: string;
  readonly at: Span;
}

/** A call that a column of this name is made of. */
export interface NamedCall {
  readonly name: string;
  readonly call: RowsCall<Sql>;
}

/** Equal for relations that compute the same. */
function keyOf(relation: Relation): string {
  const ids = (columns: readonly Column[]): string[] => columns.map(({ id }) => id);
  const brief = (value: unknown): unknown =>
    value instanceof Expression ? [value.toJSON(), ids(value.inputs)] : value;
  const call = (one: RowsCall | Unknown): unknown => "args" in one ? mapCall(one, brief) : one;
  if (relation.kind === "aggregate") return digest(relation.calls.map(call));
  if (relation.kind === "window") return digest(call(relation.call));
  const { other, left, right } = relation;
  const joined = relation.kind === "join" && [relation.how, brief(relation.condition)];
  return digest(other.rows, ids(left), ids(right), joined);
}

/** The frame after the step, with the fields that it had, and the step's outputs. */
function add(
  frame: Frame,
  relation: Relation,
  inputs: readonly Column[],
  outputs: readonly NewColumn[],
  site: Site,
): [Frame, readonly Column[]] {
  const definition = {
    stage: "query",
    relation,
    options: { key: digest(relation.kind, keyOf(relation), choiceOf(frame.steps)) },
    inputs: [...new Set(inputs)],
    outputs,
    changesRows: relation.kind !== "window",
    ...site,
  };
  return [
    frame.after(definition).withFields(frame.fields),
    frame.session.graph.step(definition).outputs,
  ];
}

function resolveCall(frame: Frame, call: RowsCall<Sql>, at: Span): RowsCall {
  return mapCall(call, (operand) => resolveSql(frame, operand, at).expression);
}

function resultOf(name: string, call: RowsCall | Unknown): NewColumn {
  if (call instanceof Unknown) return { name };
  const caveats = operandsOf(call).flatMap(({ spark }) => spark!.caveats);
  return { name, type: resultType(call), caveats: [...new Set(caveats)] };
}

function copyOf({ name, type, column: { caveats, isNested } }: Field): NewColumn {
  return { name, type, caveats, isNested };
}

/** The fields with one for each column. */
function distinct(fields: readonly Field[]): Field[] {
  return fields.filter(({ column }, i) => fields.findIndex((one) => one.column === column) === i);
}

/** The frame with a row for each combination of the keys. Its fields are the keys and the calls. */
export function withAggregates(
  frame: Frame,
  keys: readonly Field[],
  named: readonly NamedCall[],
  site: Site,
): Frame {
  const calls = named.map(({ call }) => attempt(() => resolveCall(frame, call, site.at)));
  const distinctKeys = distinct(keys);
  const inputs = distinctKeys.map(({ column }) => column);
  const [grouped, outputs] = add(frame, { kind: "aggregate", keys: inputs, calls }, inputs, [
    ...distinctKeys.map(copyOf),
    ...calls.map((call, i) => resultOf(named[i].name, call)),
  ], site);
  return grouped.withFields([
    ...keys.map((key) => {
      const { name, type, qualifier, column } = key;
      return { name, type, qualifier, root: rootOf(key), column: outputs[inputs.indexOf(column)] };
    }),
    ...named.map(({ name }, i) => fieldOf(outputs[inputs.length + i], name)),
  ]);
}

/** The frame with one more column, which a window function computes. */
export function withWindow(frame: Frame, named: NamedCall, site: Site): [Frame, Column] {
  const call = resolveCall(frame, named.call, site.at);
  const relation = { kind: "window", call, after: choiceOf(frame.steps) } as const;
  const [result, [column]] = add(frame, relation, columnsOf(call), [
    resultOf(named.name, call),
  ], site);
  return [result, column];
}

/** The fields of a side and those merged into them, but for what stands for unknown columns. */
function columnsOfSide({ fields }: Frame): Field[] {
  return distinct(fields.flatMap(withMerged)).filter(({ column }) => !column.others);
}

/** A field under which another column now stands. It keeps its origin. */
function moved(field: Field, from: readonly Column[], to: readonly Column[]): Field {
  return {
    ...field,
    column: to[from.indexOf(field.column)] ?? field.column,
    origin: originOf(field),
    merged: field.merged?.map((one) => moved(one, from, to)),
  };
}

/** Reads two fields whose names may be the same. */
function pairSql(frame: Frame, pairs: readonly Field[][], print: (names: string[]) => string) {
  const named = pairs.map((pair, i) =>
    pair.map((field, side) => ({ ...field, name: tagged(field.name, `${i}_${side}`) }))
  );
  const sql = named.map((pair) => print(pair.map(({ name }) => printName(name)))).join(" AND ");
  return { namespace: frame.withFields(named.flat()), sql: { sql } };
}

const coalesced = (names: string[]): string => `coalesce(${names.join(", ")})`;

/** A join on a condition, or on columns of the same names, which become one and come first. */
export function joined(
  frame: Frame,
  other: Frame,
  how: JoinKind,
  on: Sql | readonly string[] | undefined,
  site: Site,
): Frame {
  const { at } = site;
  const [own, added] = [
    /right|full/.test(how) ? columnsOfSide(frame) : [],
    columnsOfSide(other),
  ];
  const [left, right] = [own, added].map((fields) => fields.map(({ column }) => column));
  const operands = right.map(({ id, name, caveats }) => (
    { id: digest("right", id), recipe: id, name, caveats }
  ));
  const names = Array.isArray(on) ? on as string[] : [];
  const keys = names.map((name) => [frame.field(name, at), other.field(name, at)]);
  const { namespace, sql } = keys.length > 0
    ? pairSql(frame, keys.map(([a, b]) => [a, moved(b, right, operands)]), (two) => two.join(" = "))
    : {
      namespace: frame.withFields([
        ...frame.fields,
        ...other.fields.map((field) => moved(field, right, operands)),
      ]),
      sql: Array.isArray(on) ? undefined : on as Sql | undefined,
    };
  const condition = sql && resolveSql(namespace, sql, at).expression;
  const [result, outputs] = add(
    frame,
    { kind: "join", how, other, condition, left, right, operands },
    condition?.inputs.filter((input) => !operands.some((one) => one === input)) ?? [],
    [...own, ...added].map(copyOf),
    site,
  );
  const ofLeft = (field: Field): Field => moved(field, left, outputs);
  const ofRight = (field: Field): Field => ({
    ...moved(field, right, outputs.slice(left.length)),
    isShadowed: frame.fields.some((one) =>
      isSameName(one.name, field.name) && rootOf(one) === rootOf(field)
    ),
  });
  const keepsRight = !/semi|anti/.test(how);
  let current = result;
  const merged = keys.map(([first, second]): Field => {
    const [a, b] = [ofLeft(first), ofRight(second)];
    if (!keepsRight) return a;
    if (how === "right") return { ...b, merged: [a, ...b.merged ?? []] };
    if (how !== "full") return { ...a, merged: [b, ...a.merged ?? []] };
    const { namespace, sql } = pairSql(current, [[a, b]], coalesced);
    current = namespace.derive(a.name, sql, site.title, at);
    return { ...current.find(a.name)!, merged: [a, b] };
  });
  const rest = ({ fields }: Frame, side: number): Field[] =>
    fields.filter((field) => !keys.some((pair) => pair[side] === field));
  return current.withFields([
    ...merged,
    ...rest(frame, 0).map(ofLeft),
    ...keepsRight ? rest(other, 1).map(ofRight) : [],
  ]);
}

/** The rows of both frames. `others` are the second one's fields, in the order of the first's. */
export function united(frame: Frame, other: Frame, others: readonly Field[], site: Site): Frame {
  const fields = frame.knownFields;
  if (fields.length !== others.length) {
    throw new Unknown("The two sides of this union have different columns", site.at);
  }
  const [left, right] = [fields, others].map((side) => side.map(({ column }) => column));
  const columns = fields.map((field, i) => {
    const types = [field.type, others[i].type].filter((type) => type !== "void");
    if (types.includes("string") && types.some((type) => type !== "string")) {
      throw new Unknown(`The two sides of this union give ${field.name} different types`, site.at);
    }
    const { namespace, sql } = pairSql(frame, [[field, others[i]]], coalesced);
    const { type, caveats } = resolveSql(namespace, sql, site.at);
    return { name: field.name, type, caveats };
  });
  const [result, outputs] = add(frame, { kind: "union", other, left, right }, [], columns, site);
  return result.withFields(
    outputs.map((column, i) => ({ ...fieldOf(column, fields[i].name), root: rootOf(fields[i]) })),
  );
}
