import assert from "node:assert/strict";
import { train } from "perspec";
import { csvOf, csvRows, Folder } from "../testing/command.ts";

const EXPERIMENT = `data:
  tables:
    customers: data/customers.csv
    orders: { path: data/orders.csv }
  sql: |
    SELECT c.id, c.region, c.churned, count(o.id) AS orders, max(o.amount) AS largest
    FROM customers c LEFT JOIN orders o ON o.customer = c.id
    GROUP BY ALL
label: { column: churned, positive: yes }
stages:
  - oneHot: { columns: [region] }
  - impute: { columns: [largest], value: 0 }
  - assemble: { columns: [region, orders, largest] }
model: logisticRegression
`;

const readFirstCore = () =>
  Deno.readTextFileSync("/proc/self/status").match(/Cpus_allowed_list:\s*(\d+)/)[1];

const region = (i) => ["north", "south"][i % 2];

function shop(files = {}) {
  return new Folder({
    "e.yaml": EXPERIMENT,
    "data/customers.csv": csvOf(
      "id,region,churned",
      60,
      (i) => `${i},${region(i)},${i % 7 < i % 5 ? "yes" : "no"}`,
    ),
    "data/orders.csv": csvOf("id,customer,amount", 150, (i) => `${i},${i * i % 59},${i % 13}.5`),
    "new.csv": csvOf("id,region", 60, (i) => `${i},${region(i)}`),
    ...files,
  });
}

Deno.test("a model keeps its query, and scores new tables as it does their result", async () => {
  using folder = shop();
  await folder.output("train", "e.yaml", "--out", "m.json");
  assert.doesNotMatch(folder.read("m.json"), /customers\.csv/);
  const predict = async (...args) =>
    csvRows(await folder.output("predict", "m.json", "--keep=id", ...args));
  const scores = await predict("--table=customers=new.csv", "--table=orders=data/orders.csv");
  const orders = (id) => Array.from({ length: 150 }, (_, i) => i).filter((i) => i * i % 59 === id);
  folder.write(
    "rows.csv",
    csvOf(
      "id,region,orders,largest",
      60,
      (id) => [
        id,
        region(id),
        orders(id).length,
        orders(id).length ? Math.max(...orders(id).map((i) => i % 13 + 0.5)) : "",
      ],
    ),
  );
  const byId = (rows) => Object.fromEntries(rows.map(({ row: _, id, ...rest }) => [id, rest]));
  assert.equal(scores.length, 60);
  assert.match(await folder.error("predict", "m.json", "new.csv"), /--table NAME=PATH[^]*"orders"/);
  assert.deepEqual(byId(scores), byId(await predict("rows.csv")));
  assert.match(
    await folder.error("predict", "m.json", "--table=customers=new.csv"),
    /also needs "orders"/,
  );
});

Deno.test("an error in a query is shown at its line, in an experiment or in a file of SQL", async () => {
  using folder = shop({
    "e.yaml": EXPERIMENT.replace("o.customer", "o.client"),
    "q.sql": "-- The orders\nSELECT *\nFROM ordres\n",
  });
  assert.match(
    await folder.error("check", "e.yaml"),
    /^e\.yaml:7:44: error: There is no column "client"/m,
  );
  assert.match(
    await folder.error("inspect", "q.sql", "--table=orders=data/orders.csv"),
    /^q\.sql:3:6: error: .*"ordres"/m,
  );
});

Deno.test("init writes an experiment for a query, and testFile runs that on other tables", async () => {
  using folder = shop({ "q.sql": EXPERIMENT.match(/SELECT[^]*ALL/)[0], "out/.keep": "" });
  const tables = ["--table=customers=data/customers.csv", "--table=orders=data/orders.csv"];
  await folder.output("init", "q.sql", ...tables, "--label=churned", "--out=out/first.yaml");
  const [written, direct] = await Promise.all(
    ["out/first.yaml", "e.yaml"].map(async (spec) =>
      JSON.parse(await folder.output("inspect", spec, "--json"))
    ),
  );
  assert.deepEqual(written, direct);
  assert.deepEqual(direct.tables.orders, { id: "BIGINT", customer: "BIGINT", amount: "DOUBLE" });

  const sameTables =
    "{ testFile: { tables: { customers: data/customers.csv, orders: data/orders.csv } } }";
  const [tested, trained] = await Promise.all(
    [sameTables, "training"].map((loop) => folder.result("e.yaml", `--set=evaluate=${loop}`)),
  );
  assert.deepEqual(tested.models[0].runs[0].metrics, trained.models[0].runs[0].metrics);
});

Deno.test({
  name: "a query without ORDER BY gives the same bytes on one core as on all",
  ignore: Deno.build.os !== "linux",
}, async () => {
  using folder = shop({
    "many.csv": csvOf("k,x", 400_000, (i) => `${i * 7919 % 50_021},${Math.sin(i) * 10 ** (i % 9)}`),
  });
  await folder.output("train", "e.yaml", "--out", "m.json");
  const sql = `SELECT k AS id, 'north' AS region, count(*) AS orders, sum(x) AS largest
    FROM many GROUP BY k`;
  const args = ["predict", "m.json", "--table=many=many.csv", `--sql=${sql}`, "--keep=largest"];
  const onAll = await folder.output(...args);
  folder.launcher = ["taskset", "--cpu-list", readFirstCore()];
  assert.equal(csvRows(onAll).length, 50_021);
  assert.ok(await folder.output(...args) === onAll);
});

Deno.test("a table may be rows that the experiment holds", async () => {
  const rows = Array.from({ length: 20 }, (_, x) => ({ x }));
  const data = { tables: { rows }, sql: "SELECT x, x > 9 AS label FROM rows" };
  const model = await train({ data, stages: [{ assemble: ["x"] }], model: "decisionTree" });
  assert.deepEqual([9, 10].map((x) => model.predict({ x }).label), [false, true]);
});

const PROBE = `
  import { defineMetric, z } from "perspec";
  const attempt = (work) => { try { work(); return "allowed"; } catch (error) { return error.name; } };
  console.log("verdicts", [
    attempt(() => Deno.listen({ hostname: "127.0.0.1", port: 0 }).close()),
    attempt(() => Deno.dlopen("libm.so.6", {})),
    await import("${
  import.meta.resolve("@duckdb/node-api")
}").then(() => "allowed", () => "denied"),
  ].join());
  export default defineMetric({ name: "probe", description: "", better: "higher", score: () => 0 });`;

Deno.test("beside a query, a plugin gets neither DuckDB nor the network, in any command", async () => {
  using folder = shop({ "probe.js": PROBE });
  const withPlugin = "--set=plugins=[./probe.js]";
  const outcomes = await Promise.all([
    ["run", "e.yaml", withPlugin, "--workers=1", "--json"],
    ["check", "e.yaml", withPlugin],
    ["inspect", "e.yaml", "--plugin=./probe.js"],
    ["stages", "--plugin=./probe.js"],
  ].map((args) => folder.perspec(...args)));
  for (const { code, err } of outcomes) {
    assert.equal(code, 0, err);
    assert.deepEqual(
      new Set(err.match(/^verdicts .*/gm)),
      new Set(["verdicts NotCapable,NotCapable,denied"]),
    );
  }
  assert.deepEqual(JSON.parse(outcomes[0].out).models, (await folder.result("e.yaml")).models);
});
