/** Times a filter and three computed columns on the bank data that is named, once it is read. */
import { derive, filter } from "@perspec/expressions";
import { readData, readers } from "@perspec/io";
import { transformContext } from "@perspec/plugin";

const where = "age >= 25 AND job != 'unknown' AND duration > 0";
const columns = {
  perCall: "balance / (campaign + 1)",
  logDuration: "log1p(duration)",
  band: "CASE WHEN age < 30 THEN 'young' WHEN age < 60 THEN 'middle' ELSE 'senior' END",
};

let { table } = await readData({ path: Deno.args[0] }, readers);
const context = transformContext();

const startedAt = performance.now();
await filter.load!({ where });
table = filter.transform(table, undefined, { where }, context);
for (const [as, expr] of Object.entries(columns)) {
  table = derive.transform(table, undefined, { as, expr }, context);
}
// A filtered column is copied when it is first read. pandas copies them all, so all are read.
for (const name of table.names) table.column(name);
const seconds = (performance.now() - startedAt) / 1000;
console.log("figures", JSON.stringify({ seconds, rows: table.rows }));
