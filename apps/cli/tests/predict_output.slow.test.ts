/** The rows and columns that `predict` writes, and outputs that cannot be written. */
import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { train } from "perspec";
import { csvOf, csvRows, Folder } from "../testing/command.ts";

async function trained(folder) {
  await (await train(folder.file("e.yaml"))).save(folder.file("m.json"));
  return folder;
}

async function predict(folder, ...args) {
  const { code, out, err } = await folder.perspec("predict", "m.json", ...args);
  assert.equal(code, 0, err);
  return { rows: csvRows(out), out, err };
}

Deno.test("a row of empty cells keeps its number", async () => {
  using folder = await trained(Folder.copyOf("cases/predict-row-numbers-shift"));
  const { rows } = await predict(folder, "new.csv", "--keep=a");
  assert.deepEqual(rows.map(({ row, a }) => [row, a]), [["0", "10"], ["1", ""], ["2", "90"]]);
});

function withCustomers(stages = "") {
  return new Folder({
    "data.csv": csvOf(
      "id,name,sex,age,y",
      24,
      (i) => [`00${i}`, `Person ${i % 8}`, i % 2 ? "female" : "male", 20 + i, i % 2],
    ),
    "e.yaml": `
      data: data.csv
      label: y
      stages: [${stages} oneHot: { columns: [sex], handleInvalid: keep }, assemble: [sex, age]]
      model: { mlp: { layers: [auto, auto] } }`,
  });
}

Deno.test("--keep copies cells as they were written, and keeps formulas as text", async () => {
  using folder = await trained(withCustomers());
  const ids = ["007", "1.10", "NA", "12345678901234567890", "1e5", " a ", "", "a,b", "=1+1"];
  folder.write(
    "new.csv",
    csvOf("id,row,age,sex", ids.length, (i) => `"${ids[i]}",r${i},30.50,male`),
  );
  const { out, err } = await predict(folder, "new.csv", "--keep=id", "--keep=age", "--keep=row");
  const [header, ...lines] = out.trimEnd().split("\n");
  assert.equal(header, "row,id,age,input_row,prediction,probability_0,probability_1");
  const written = [...ids.slice(0, 5), '" a "', "", '"a,b"', "'=1+1"];
  assert.deepEqual(
    lines.map((line) => line.split(",").slice(0, -3).join()),
    written.map((id, i) => `${i},${id},30.50,r${i}`),
  );
  assert.match(err, /"row" .* "input_row"/);
  assert.match(await folder.error("predict", "m.json", "new.csv", "--keep=idd"), /"idd"[^]*"id"/);
});

Deno.test("--keep stays in step where a stage leaves rows out", async () => {
  using folder = await trained(withCustomers("dropMissing: { columns: [age] },"));
  folder.write(
    "new.jsonl",
    ["a", "b", "c"].map((id, i) => JSON.stringify({ id, sex: "male", age: i === 1 ? null : 30 }))
      .join("\n"),
  );
  const { rows } = await predict(folder, "new.jsonl", "--keep=id");
  assert.deepEqual(rows.map(({ row, id }) => [row, id]), [["0", "a"], ["2", "c"]]);
});

Deno.test("an output that cannot be written is reported before any training", async () => {
  using folder = withCustomers();
  symlinkSync("loop", folder.file("loop"));
  const outputs = [
    ["x".repeat(300), /name is too long/],
    ["loop/out", /links form a loop/],
    ["/proc/out", /permission is denied/],
  ];
  const neverFits = "--set=model.mlp.layers=[1, 1]";
  for (const command of ["train", "run"]) {
    for (const [out, cause] of outputs) {
      assert.match(await folder.error(command, "e.yaml", `--out=${out}`, neverFits), cause);
    }
  }
  assert.deepEqual(folder.list(), ["data.csv", "e.yaml", "loop"]);
});
