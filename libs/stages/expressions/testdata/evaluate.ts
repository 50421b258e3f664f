import { checkContext, transformContext } from "@perspec/plugin";
import { booleanColumn, numberColumn, schemaOf, Table, textColumn } from "@perspec/table";
import { derive } from "../mod.ts";

await derive.load({ as: "z", expr: "rlike" });

/** A table of these lists, each typed by its first value. */
export function tableOf(columns) {
  const makers = { string: textColumn, boolean: booleanColumn, number: numberColumn };
  return Table.of(Object.entries(columns).map(([name, values]) => [
    name,
    makers[typeof values.find((value) => value !== null)](values),
  ]));
}

/** An expression's value in each row, and the notices that computing it gave. */
export function evaluated(expr, table) {
  const notices = [];
  const context = transformContext({ report: (notice) => notices.push(notice) });
  const output = derive.transform(table, undefined, { as: "z", expr }, context);
  return { values: Array.from(output.rowIds, (_, row) => output.cell(row, "z")), notices };
}

/** What `check` says of an expression. Each diagnostic has the text that it points `at`. */
export function diagnosed(expr, table) {
  const found = [];
  const add = ({ span, ...rest }) =>
    found.push({ ...rest, at: span && expr.slice(span.start, span.start + span.length) });
  derive.schema(schemaOf(table), { as: "z", expr }, checkContext({ error: add, warn: add }));
  return found;
}
