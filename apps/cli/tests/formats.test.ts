/** Files as other programs write them, through the command. */
import assert from "node:assert/strict";
import { csvOf, csvRows, Folder } from "../testing/command.ts";

async function inspect(name, file, ...settings) {
  using folder = Folder.copyOf(`cases/${name}`);
  const found = JSON.parse(await folder.output("inspect", file, "--json", ...settings));
  const names = found.columns.map(({ name }) => name);
  const column = (name) => found.head.map((row) => row[names.indexOf(name)]);
  return { ...found, names, column, codes: found.warnings.map(({ code }) => code) };
}

Deno.test("ARFF that ends in comments", async () => {
  assert.deepEqual((await inspect("arff", "d.arff")).head, [[1, "p"], [2, "q"], [3, "p"]]);
});

Deno.test("Shift JIS and EUC-KR", async () => {
  for (const [file, wanted] of [["ja.csv", ["年齢", "解約"]], ["ko.csv", ["나이", "해지"]]]) {
    const { names } = await inspect("encodings", file);
    assert.deepEqual([names[0], names.at(-1)], wanted);
  }
});

Deno.test("a header that does not name the first column", async () => {
  const { rows, head } = await inspect("header-short-class-first", "d.data");
  assert.deepEqual([rows, head[0]], [4, ["SKY", 1.5, 2]]);
});

Deno.test("a workbook's numbers, durations and formulas", async () => {
  const mixed = await inspect("xlsx-number-times-1000", "a.xlsx");
  assert.deepEqual(mixed.column(mixed.names[0]), [1.234, 2.125, 1.5, 3]);
  assert.ok((await inspect("xlsx-elapsed-time", "d.xlsx")).head[1].includes(93_600));
  const { warnings: [{ message }] } = await inspect("xlsx-uncalculated-zero", "a.xlsx");
  assert.match(message, /"n".*[Rr]ecalculate/);
});

Deno.test("a merged cell fills its range, also in the header", async () => {
  const body = await inspect("xlsx-merged-cells", "body.xlsx");
  assert.equal(body.columns.find(({ name }) => name === "plan").missing, 0);
  assert.match(
    (await inspect("xlsx-merged-cells", "header.xlsx")).names.join(),
    /age.*income.*plan.*Churned/,
  );
});

Deno.test("a Delta table's current rows, and pandas' partitions", async () => {
  assert.equal((await inspect("delta-folder-stale-rows", "table")).rows, 3);
  for (const name of ["garbled", "refused"]) {
    const { rows, column } = await inspect("pandas-partitioned-folder", name);
    assert.deepEqual([rows, [...new Set(column("city"))]], [4, ["Oslo", "São Paulo", "Zürich"]]);
  }
});

Deno.test("decimals keep their digits", async () => {
  const { head } = await inspect("parquet-decimals", "a.parquet");
  assert.ok(head[0].includes(94107) && head[1].includes("900719925474099201"));
});

Deno.test("a list of missing markers that lacks NA gets a warning", async () => {
  const list = (markers) =>
    inspect("missing-list-replaces-defaults", "d.csv", `--set=missing=${markers}`);
  assert.deepEqual((await list("[-999]")).codes, ["unlisted-marker"]);
  const { columns } = await list("[-999, NA]");
  assert.deepEqual(columns.find(({ name }) => name === "b"), {
    name: "b",
    type: "number",
    missing: 3,
  });
});

Deno.test("two spellings of one numeric label get a warning", async () => {
  using folder = Folder.copyOf("cases/label-1.10-merged");
  assert.match((await folder.perspec("check", "e.yaml")).err, /warning: .*1\.10.*types/);
});

Deno.test("a join serves run, a test file and predict, and rows keep their numbers", async () => {
  using folder = new Folder({
    "rows.csv": csvOf("town,y", 30, (i) => `t${i % 5},${i % 5 > 2}`),
    "towns.csv": csvOf("town,size", 4, (i) => `t${i + 1},${i}`),
    "e.yaml": `
      data: { path: rows.csv, join: { path: towns.csv, on: town } }
      label: y
      stages: [impute: [size], assemble: [size]]
      model: decisionTree
      evaluate: { testFile: rows.csv }`,
  });
  await folder.output("run", "e.yaml", "--out=out", "--save-model=m.json");
  const tested = csvRows(folder.read("out/predictions.csv"));
  assert.deepEqual(tested.slice(3, 5).map(({ row }) => row), ["4", "6"]);
  assert.ok(tested.every(({ label, prediction }) => label === prediction));

  assert.match(await folder.error("predict", "m.json", "rows.csv"), /"size"[^]*join=/);
  const join = "--set=join={ path: towns.csv, on: town }";
  const all = csvRows(await folder.output("predict", "m.json", "rows.csv", join));
  assert.deepEqual(all.filter(({ row }) => row % 5 > 0), tested);
  assert.equal(all.length, 30);

  const wrongKey = await folder.error("check", "e.yaml", "--set=data.join.on=twon");
  assert.match(wrongKey, /no column "twon"[^]*"town"/);
});
