/** New rows are read as the training rows were, and what cannot be is reported. */
import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { loadModel, train } from "perspec";
import { assertClose, csvOf, csvRows, Folder } from "../testing/command.ts";

const copyOf = (name) => Folder.copyOf(`cases/${name}`);

async function trained(folder, experiment = "e.yaml") {
  await (await train(join(folder.path, experiment))).save(join(folder.path, "m.json"));
  return folder;
}

async function predict(folder, ...args) {
  const { code, out, err } = await folder.perspec("predict", "m.json", ...args);
  assert.equal(code, 0, err);
  const rows = csvRows(out);
  return { rows, predictions: rows.map(({ prediction }) => prediction), out, err };
}

const modelIn = (folder) => loadModel(join(folder.path, "m.json"));
const warningsOf = ({ warnings = [] }) => warnings.map(({ code, data }) => [code, data.column]);

Deno.test("the decimal mark of training is kept", async () => {
  using folder = await trained(copyOf("predict-forgets-decimal"));
  const { rows, predictions } = await predict(folder, "train.tsv");
  assert.deepEqual(predictions, rows.map(({ label }) => label));
  const model = await modelIn(folder);
  assert.deepEqual(model.predict({ betrag: "4.500" }), model.predict({ betrag: 4500 }));
});

Deno.test("a missing marker holds in every format, and in the library", async () => {
  using folder = await trained(copyOf("predict-forgets-missing"));
  for (const file of ["new.csv", "new.jsonl", "new.parquet"]) {
    assert.deepEqual((await predict(folder, file)).predictions, ["hi", "lo"], file);
  }
  const model = await modelIn(folder);
  assert.deepEqual(model.predict({ a: -999 }), model.predict({ a: null }));
});

Deno.test("a file without a header or a label is not read shifted", async () => {
  using folder = await trained(copyOf("predict-headerless-shifted"));
  assert.deepEqual((await predict(folder, "new.data")).predictions, ["1", "0", "1", "0"]);
});

Deno.test("an empty or rescaled column gets input-drift", async () => {
  using folder = await trained(copyOf("predict-empty-column"));
  assert.match((await predict(folder, "empty.csv")).err, /"a" is missing in 3 of 3 .* in none of/);
  assert.match(
    (await predict(folder, "scaled.csv")).err,
    /"a" runs from 10000 .* from 10 to 90 in/,
  );
  assert.equal((await predict(folder, "train.csv")).err, "");
  const model = await modelIn(folder);
  assert.deepEqual(warningsOf(model.predict({ a: 20_000, b: 5 })), [["input-drift", "a"]]);

  folder.write("test.csv", "y,a,b\n0,10000,5\n1,90000,3\n");
  const { warnings } = await folder.result("e.yaml", "--set=evaluate={testFile: test.csv}");
  assert.equal(warnings.find(({ code }) => code === "input-drift").data.column, "a");
});

Deno.test("a row of empty cells keeps its number", async () => {
  using folder = await trained(copyOf("predict-row-numbers-shift"));
  const { rows } = await predict(folder, "new.csv", "--keep=a");
  assert.deepEqual(rows.map(({ row, a }) => [row, a]), [["0", "10"], ["1", ""], ["2", "90"]]);
});

for (
  const [name, file, expected] of [
    ["parquet-duration-unit", "new_us.parquet", ["ok", "late"]],
    ["parquet-decimals", "new.csv", ["a", "b", "c"]],
    ["float32-category", "new.csv", ["yes", "no", "no"]],
  ]
) {
  Deno.test(`a value is the same in another format: ${name}`, async () => {
    using folder = await trained(copyOf(name));
    const { predictions, err } = await predict(folder, file);
    assert.deepEqual([predictions, err], [expected, ""]);
  });
}

Deno.test("an unseen number is reported as an unseen text is", async () => {
  using folder = await trained(copyOf("float32-category"));
  folder.write("new.csv", "dose\n0.1\n0.25\n");
  assert.match((await predict(folder, "new.csv")).err, /1 of 2 rows to score, "dose" .* as 0\.25/);
  const model = await modelIn(folder);
  assert.deepEqual(warningsOf(model.predict({ dose: 0.1 })), []);
  assert.deepEqual(warningsOf(model.predict({ dose: 0.25 })), [["unseen-categories", "dose"]]);
});

Deno.test("an imported model keeps padded categories, and reports unseen ones", async () => {
  using folder = copyOf("import-padded-categories");
  await folder.output("import", "spark-model", "--out=m.json");
  const { rows, err } = await predict(folder, "rows.csv");
  const fromSpark = [...folder.read("spark-answers.txt").matchAll(/, ([\d.e-]+)\]/g)];
  assertClose(rows.map((row) => +row.probability_yes), fromSpark.map(([, p]) => +p), 1e-12);
  assert.equal(err, "");
  const model = await modelIn(folder);
  assert.equal(model.predict({ x: 1, c: " Self-emp" }).label, "yes");
  assert.deepEqual(warningsOf(model.predict({ x: 1, c: "Other" })), [["unseen-categories", "c"]]);
});

Deno.test("warnings for two columns are not merged", async () => {
  using folder = await trained(copyOf("merged-warnings"), "d.yaml");
  const { err } = await predict(folder, "amb.csv");
  assert.match(err, /amb\.csv:2:2: .*"x1"[^]*amb\.csv:2:10: .*"x2"/);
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

Deno.test("the library trims text, and names an unseen category", async () => {
  using folder = await trained(withCustomers());
  const model = await modelIn(folder);
  const answer = (sex) => model.predict({ sex, age: 30 });
  assert.deepEqual(answer("female "), answer("female"));
  assert.equal(answer("female").warnings, undefined);
  const [{ code, data, message }] = answer("Female").warnings;
  assert.deepEqual([code, data.column, data.example], ["unseen-categories", "sex", "Female"]);
  assert.match(message, /"sex" .* "Female"/);
});

Deno.test("a model file holds no text that its features do not need", async () => {
  for (
    const stages of [
      "impute: { columns: [name, sex], strategy: mode }, index: { columns: [name, id] },",
      'derive: { as: age, expr: "age + length(name) + length(id)" },',
    ]
  ) {
    using folder = await trained(withCustomers(stages));
    assert.doesNotMatch(folder.read("m.json"), /Person|"0011"/);
    assert.match(folder.read("m.json"), /"female"/);
  }
});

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
  symlinkSync("loop", join(folder.path, "loop"));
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

/** `late` begins halfway, after the first window's training rows. */
const DATED = csvOf(
  "day,late,x,y",
  60,
  (i) =>
    `2024-0${1 + Math.floor(i / 20)}-${10 + i % 20},${i < 30 ? "" : "ab"[i % 2]},${i % 7},${i % 2}`,
);

Deno.test("a category column may be empty in an early window, where unseen values are kept", async () => {
  using folder = new Folder({ "d.csv": DATED });
  const keep = { columns: ["late"], handleInvalid: "keep" };
  for (const stage of [{ oneHot: keep }, { index: keep }, { targetEncode: ["late"] }]) {
    const stages = [stage, { assemble: ["late", "x"] }];
    const evaluate = { timeSplit: { column: "day", k: 2 } };
    folder.write(
      "e.json",
      JSON.stringify({ data: "d.csv", label: "y", stages, model: "decisionTree", evaluate }),
    );
    const [early, late] = (await folder.result("e.json")).models[0].runs;
    assert.ok(early.metrics.accuracy < 0.7);
    assert.equal(late.metrics.accuracy, 1);
  }
});

Deno.test("one row's unreadable date or division by zero gets a warning with its answer", async () => {
  using folder = new Folder({ "d.csv": DATED });
  const model = await train({
    data: join(folder.path, "d.csv"),
    label: "y",
    stages: [
      { dateParts: { column: "day", parts: ["month", "day"] } },
      { derive: { as: "ratio", expr: "1 / (x - 0.5)" } },
      { impute: { columns: "numeric" } },
      { assemble: { columns: ["day_month", "day_day", "ratio"] } },
    ],
    model: "decisionTree",
  });
  const codesOf = (row) => model.predict(row).warnings?.map(({ code }) => code);
  assert.equal(codesOf({ day: "2024-02-11", x: 1 }), undefined);
  assert.deepEqual(codesOf({ day: "tomorrow", x: 1 }), ["failed-cast"]);
  assert.deepEqual(codesOf({ day: "2024-02-11", x: 0.5 }), ["division-by-zero"]);
});
