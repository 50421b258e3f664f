import assert from "node:assert/strict";
import { csvOf, csvRows, Folder } from "../testing/command.ts";

const pad = (i) => String(i).padStart(4, "0");

/** So many rows, whose cells all follow from the row's number. */
function people(rows, first = 0) {
  return csvOf("id,x,shop,run,y", rows, (row) => {
    const i = first + row;
    return `${pad(i)},${i % 11}.50,${i % 4},=${i}+1,${i % 3 ? "a" : "b"}`;
  });
}

const SHOPS = "shop,id,rent\n0,007,1.0\n1,008,2.0\n2,009,3.0\n";
const PREPARE = `filter: "x > 2", derive: { as: half, expr: "shop / 2" }`;
const REST = "label: y\nstages: [assemble: [x]]\nmodel: decisionTree\n";

/** The predictions with these columns kept. Keeping them must not change the result. */
async function runKeeping(folder, columns, ...flags) {
  const args = ["e.yaml", "--out=out", ...flags, ...columns.map((name) => `--keep=${name}`)];
  assert.deepEqual(await folder.result(...args), await folder.result("e.yaml"));
  const rows = csvRows(folder.read("out/predictions.csv"));
  assert.ok(rows.length > 5);
  return rows;
}

Deno.test("run keeps cells as predict does, whatever prepare does to them", async () => {
  using folder = new Folder({
    "data.csv": people(60),
    "e.yaml": `data: data.csv\n${REST}evaluate: { kfold: { k: 3 } }
prepare: [${PREPARE}, derive: { as: x, expr: "x * 2" }, drop: [id]]`,
  });
  const rows = await runKeeping(folder, ["x", "id", "run", "half", "x"], "--all-predictions");
  assert.equal(
    Object.keys(rows[0]).join(),
    "row,x,id,input_run,half,label,prediction,probability_a,probability_b,run",
  );
  for (const { row, x, id, input_run: formula, half } of rows) {
    assert.deepEqual(
      [x, id, formula, half],
      [`${row % 11}.50`, pad(row), `'=${row}+1`, String(row % 4 / 2)],
    );
  }
  const message = await folder.error("run", "e.yaml", "--out=other", "--keep=idd");
  assert.match(message, /data.csv: .*"idd"[^]*"id"/);
  assert.ok(!folder.list().includes("other"));
});

Deno.test("several files and a joined one keep their cells too", async () => {
  using folder = new Folder({
    "parts/1.csv": people(30),
    "parts/2.csv": people(30, 30),
    "shops.csv": SHOPS,
    "e.yaml": `data: { path: parts, join: { path: shops.csv, on: shop, how: left } }\n${REST}`,
  });
  for (const { row, id, id_2, rent } of await runKeeping(folder, ["id", "id_2", "rent"])) {
    const shop = row % 4;
    assert.deepEqual([id, id_2, rent], [
      pad(row),
      ...shop < 3 ? [`00${7 + shop}`, `${shop + 1}.0`] : ["", ""],
    ]);
  }
});

Deno.test("with a test file, the cells are that file's", async () => {
  using folder = new Folder({
    "data.csv": people(60),
    "test.csv": people(30, 500).replace("run", "extra"),
    "e.yaml": `data: data.csv\n${REST}prepare: [${PREPARE}]
evaluate: { testFile: test.csv }`,
  });
  for (const { row, id, extra, half } of await runKeeping(folder, ["id", "extra", "half"])) {
    const i = 500 + Number(row);
    assert.deepEqual([id, extra, half], [pad(i), `'=${i}+1`, String(i % 4 / 2)]);
  }
  assert.match(await folder.error("run", "e.yaml", "--out=out", "--keep=run"), /test.csv: .*"run"/);
});

Deno.test("a column that the reader is told to leave out does not come back as a feature", async () => {
  const lineOf = (i) => JSON.stringify({ x: i % 11, answer: i % 2, y: i % 2 });
  using folder = new Folder({
    "data.jsonl": Array.from({ length: 40 }, (_, i) => lineOf(i)).join("\n"),
    "e.yaml": `data: { path: data.jsonl, columns: [x, y] }\n${
      REST.replace("[x]", "{ columns: numeric }")
    }`,
  });
  assert.match(
    await folder.error("run", "e.yaml", "--out=out", "--keep=answer"),
    /"answer" to keep/,
  );
});
