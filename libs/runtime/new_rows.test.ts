/** New rows are read as the training rows were, and what cannot be is reported. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { loadModel, run, train } from "perspec";
import {
  csvOf,
  csvRows,
  readExperiment,
  scoreFile,
  scratch,
  spec,
  userError,
} from "@perspec/api/testing";

/** Trains and saves a model. The folder gains it as `model`, and `score` for its own files. */
async function withModel(folder, experiment = folder.file("e.yaml")) {
  const path = folder.file("m.json");
  await (await train(experiment)).save(path);
  const score = (name) => scoreFile(path, folder.file(name));
  return Object.assign(folder, { model: await loadModel(path), score });
}

const copyOf = (name) => scratch().copyFrom(join(import.meta.dirname, "testdata", name));
const warned = ({ warnings = [] }) => warnings.map(({ code, data }) => [code, data.column]);

Deno.test("the decimal mark of training is kept", async () => {
  using folder = await withModel(copyOf("predict-forgets-decimal"));
  const rows = csvRows(folder.read("train.tsv").replaceAll(",", "").replaceAll("\t", ","));
  assert.deepEqual((await folder.score("train.tsv")).labels.map(String), rows.map(({ y }) => y));
  const { model } = folder;
  assert.deepEqual(model.predict({ betrag: "4.500" }), model.predict({ betrag: 4500 }));
});

Deno.test("a missing marker holds in every format, and for one row", async () => {
  using folder = await withModel(copyOf("predict-forgets-missing"));
  for (const file of ["new.csv", "new.jsonl", "new.parquet"]) {
    assert.deepEqual((await folder.score(file)).labels, ["hi", "lo"], file);
  }
  assert.deepEqual(folder.model.predict({ a: -999 }), folder.model.predict({ a: null }));
});

Deno.test("a file without a header or a label is not read shifted", async () => {
  using folder = await withModel(copyOf("predict-headerless-shifted"));
  assert.deepEqual((await folder.score("new.data")).labels, [1, 0, 1, 0]);
});

Deno.test("an empty or rescaled column gets input-drift", async () => {
  using folder = await withModel(copyOf("predict-empty-column"));
  const notices = async (file) => (await folder.score(file)).notices;
  assert.match(await notices("empty.csv"), /"a" is missing in 3 of 3 .* in none of/);
  assert.match(await notices("scaled.csv"), /"a" runs from 10000 .* from 10 to 90 in/);
  assert.equal(await notices("train.csv"), "");
  assert.deepEqual(warned(folder.model.predict({ a: 20_000, b: 5 })), [["input-drift", "a"]]);

  const evaluate = { testFile: folder.write("test.csv", "y,a,b\n0,10000,5\n1,90000,3\n") };
  const { warnings } = await run({ ...readExperiment(folder.file("e.yaml")), evaluate });
  assert.equal(warnings.find(({ code }) => code === "input-drift").data.column, "a");
});

for (
  const [name, file, expected] of [
    ["parquet-duration-unit", "new_us.parquet", ["ok", "late"]],
    ["parquet-duration-unit", "new_ns.parquet", ["ok", "late"]],
    ["parquet-decimals", "new.csv", ["a", "b", "c"]],
    ["float32-category", "new.csv", ["yes", "no", "no"]],
  ]
) {
  Deno.test(`a value is the same in another format: ${name}/${file}`, async () => {
    using folder = await withModel(copyOf(name));
    const { labels, notices } = await folder.score(file);
    assert.deepEqual([labels, notices], [expected, ""]);
  });
}

Deno.test("an unseen number is reported as an unseen text is", async () => {
  using folder = await withModel(copyOf("float32-category"));
  folder.write("new.csv", "dose\n0.1\n0.25\n");
  assert.match((await folder.score("new.csv")).notices, /1 of 2 rows to score, "dose" .* as 0\.25/);
  assert.deepEqual(warned(folder.model.predict({ dose: 0.1 })), []);
  assert.deepEqual(warned(folder.model.predict({ dose: 0.25 })), [["unseen-categories", "dose"]]);
});

Deno.test("warnings for two columns are not merged", async () => {
  using folder = copyOf("merged-warnings");
  await withModel(folder, folder.file("d.yaml"));
  const { notices } = await folder.score("amb.csv");
  assert.match(notices, /amb\.csv:2:2: .*"x1"[^]*amb\.csv:2:10: .*"x2"/);
});

/** The postcodes look like numbers in any file that lacks N1. */
function withPostcodes(indexOptions = "") {
  const line = (i) => [`n${i}`, ["007", "07", "N1"][i % 3], 20 + i % 17, i % 17 > 8 ? 1 : -1];
  return withModel(scratch({
    "data.csv": csvOf("id,zip,age,y", 60, line),
    "e.yaml": `
      data: data.csv
      label: y
      stages:
        - dropMissing
        - index: { columns: text, ${indexOptions} }
        - oneHot: { columns: [zip] }
        - assemble: { columns: [zip, age] }
        - standardScale: { withMean: true }
      model: { mlp: { layers: [auto, 3, auto], maxIter: 20 } }`,
  }));
}

Deno.test("columns are matched by name, with their training types", async () => {
  using folder = await withPostcodes();
  const score = (text) => (folder.write("new.csv", text), folder.score("new.csv"));
  const whole = await folder.score("data.csv");
  const { labels, probabilities } = await score("extra,age,zip\n,20,007\n,21,07\n");
  assert.deepEqual(labels, whole.labels.slice(0, 2));
  assert.deepEqual(probabilities, whole.probabilities.slice(0, 2));

  assert.match(await userError(score("Age,zip\n30,07\n")), /"age"[^]*"Age"/);
  assert.match(
    await userError(score("age,zip\n30,07\n31,99\n")),
    /new\.csv:3:4: [^]*handleInvalid/,
  );
});

Deno.test("a category in another spelling is warned of, in new rows and in a test file", async () => {
  using folder = await withPostcodes("handleInvalid: keep");
  const testFile = folder.write("new.csv", "id,age,zip,y\nn1,30,07,1\nn1,31,7,1\nn1,32,7,-1\n");
  const warning = /In 2 of 3 rows to score, "zip" .* as "7"/;
  assert.match((await folder.score("new.csv")).notices, warning);
  const experiment = { ...readExperiment(folder.file("e.yaml")), evaluate: { testFile } };
  const { warnings } = await run(experiment);
  assert.match(warnings.find(({ code }) => code === "unseen-categories").message, warning);
  assert.equal((await folder.score("data.csv")).notices, "");
});

Deno.test("LIBSVM rows are padded to the trained width, or rejected at their line", async () => {
  const files = { "short.txt": "1 2:1\n", "wide.txt": "1 2:1\n1 5:1\n" };
  using folder = await withModel(scratch(files), spec("multiclass"));
  assert.equal((await folder.score("short.txt")).labels.length, 1);
  assert.match(await userError(folder.score("wide.txt")), /wide\.txt:2:/);
});

Deno.test("a category NA from a format with nulls stays one when a CSV is scored", async () => {
  const rows = ["NA", "US", "DE", "NA"].map((country) => ({ country, y: country === "NA" }));
  using folder = await withModel(scratch({
    "data.jsonl": rows.map((row) => JSON.stringify(row)).join("\n"),
    "data.csv": csvOf("country,y", rows.length, (i) => Object.values(rows[i])),
    "e.yaml": `
      data: data.jsonl
      label: y
      stages: [oneHot: { columns: [country], handleInvalid: keep }, assemble: [country]]
      model: { mlp: { layers: [auto, auto] } }`,
  }));
  assert.deepEqual(await folder.score("data.csv"), await folder.score("data.jsonl"));
});

Deno.test("one row's text is trimmed, and an unseen category is named", async () => {
  const line = (i) => [i % 2 ? "female" : "male", 20 + i, i % 2];
  using folder = await withModel(scratch({
    "data.csv": csvOf("sex,age,y", 24, line),
    "e.yaml": `
      data: data.csv
      label: y
      stages: [oneHot: { columns: [sex], handleInvalid: keep }, assemble: [sex, age]]
      model: { mlp: { layers: [auto, auto] } }`,
  }));
  const answer = (sex) => folder.model.predict({ sex, age: 30 });
  assert.deepEqual(answer("female "), answer("female"));
  assert.equal(answer("female").warnings, undefined);
  const [{ code, data, message }] = answer("Female").warnings;
  assert.deepEqual([code, data.column, data.example], ["unseen-categories", "sex", "Female"]);
  assert.match(message, /"sex" .* "Female"/);
});

Deno.test("one row's unreadable date or division by zero gets a warning with its answer", async () => {
  using folder = scratch();
  const line = (i) => [`2024-0${1 + Math.floor(i / 20)}-${10 + i % 20}`, i % 7, i % 2];
  const model = await train({
    data: folder.write("d.csv", csvOf("day,x,y", 60, line)),
    label: "y",
    stages: [
      { dateParts: { column: "day", parts: ["month", "day"] } },
      { derive: { as: "ratio", expr: "1 / (x - 0.5)" } },
      { impute: { columns: "numeric" } },
      { assemble: { columns: ["day_month", "day_day", "ratio"] } },
    ],
    model: "decisionTree",
  });
  const codes = (row) => model.predict(row).warnings?.map(({ code }) => code);
  assert.equal(codes({ day: "2024-02-11", x: 1 }), undefined);
  assert.deepEqual(codes({ day: "tomorrow", x: 1 }), ["failed-cast"]);
  assert.deepEqual(codes({ day: "2024-02-11", x: 0.5 }), ["division-by-zero"]);
});
