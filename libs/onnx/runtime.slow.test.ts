// Runs exported models in ONNX Runtime. PERSPEC_PYTHON is a Python with onnx and onnxruntime.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { execFileSync } from "node:child_process";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { UserError } from "@perspec/diagnostics";
import { stages } from "@perspec/features";
import { mlp, perceptron, weightCount } from "@perspec/neural";
import { mostProbable, Registry } from "@perspec/plugin";
import { seededRandom } from "@perspec/random";
import { Predictor } from "@perspec/runtime";
import {
  booleanColumn,
  denseColumn,
  numberColumn,
  schemaOf,
  Table,
  textColumn,
} from "@perspec/table";
import { toOnnx } from "./mod.ts";

const python = process.env.PERSPEC_PYTHON;
const script = fileURLToPath(new URL("./testdata/run_model.py", import.meta.url));
const registry = Registry.of([...stages, mlp, perceptron]);
const test = (name, fn) => Deno.test({ name, ignore: !python, fn });

const random = seededRandom(1, "onnx");
const drawn = (length, size = 1) => Float64Array.from({ length }, () => (random() * 2 - 1) * size);
const oneOf = (values) => values[Math.floor(random() * values.length)];

/** With `odd`, about one cell in ten is missing, unseen or infinite. */
function drawTable(rows, odd = false) {
  const cells = (usual, strange) =>
    Array.from({ length: rows }, () => odd && random() < 0.1 ? oneOf(strange) : usual());
  return Table.of(Object.entries({
    job: textColumn(cells(() => oneOf(["admin", "chef", "chef", "médecin"]), [null, "pilot"])),
    code: numberColumn(cells(() => oneOf([0, 1, 3]), [null, -0, 2, 7, -1, 0.5])),
    size: numberColumn(cells(() => oneOf([0.1, 2 ** 40, 2 ** 40 + 1]), [null, 0.2])),
    loan: booleanColumn(cells(() => random() < 0.5, [null])),
    age: numberColumn(cells(() => 1e6 + random() * 50, [null, Infinity])),
    v: denseColumn(cells(() => [...drawn(2, 3), 7], [[1, NaN, 7], [1, 2, 8]])),
  }));
}

/** Fits the stages on a table, and gives the model the state that `stateFor` makes for the width. */
function train(table, calls, name, stateFor, classes = ["no", "yes"]) {
  const inputs = schemaOf(table);
  const fitted = calls.map(([name, given]) => {
    const stage = registry.get("stage", name);
    const options = stage.options.parse(given);
    const state = stage.fit?.(table, options);
    table = stage.transform(table, state, options);
    return { name, options, state };
  });
  const state = stateFor(table.column("features").width, classes.length);
  const label = { column: "y", type: "text", classes, positive: 1 };
  const model = { name, options: {}, state };
  return { name: "test", inputs, label, stages: fitted, features: "features", model };
}

const network = (activation = "sigmoid", members = 1) => (width, classCount) => {
  const layers = [width, 6, 4, classCount];
  const weights = () => drawn(weightCount(layers));
  return { layers, activation, members: Array.from({ length: members }, weights) };
};

/** Perspec's probabilities for one row; none if it refuses the row or leaves it out. */
function ownAnswer(predictor, row) {
  try {
    return predictor.predict(row).probabilities;
  } catch (thrown) {
    if (thrown instanceof UserError) return [];
    throw thrown;
  }
}

/** Holds ONNX Runtime to Perspec row by row, and returns its output with a count of the unanswered. */
function compare(trained, table) {
  const columns = trained.inputs.map(({ name }) =>
    Array.from(table.rowIds, (row) => table.cell(row, name))
  );
  const model = Buffer.from(toOnnx(trained, Registry.of([...stages, mlp, perceptron]))).toString(
    "base64",
  );
  const spelt = (_, value) => value === Infinity ? "inf" : Object.is(value, -0) ? "-0" : value;
  const input = JSON.stringify({ model, columns }, spelt);
  const output = JSON.parse(execFileSync(python, [script], { input, encoding: "utf8" }));

  const { classes } = trained.label;
  const predictor = new Predictor(trained, registry);
  let unanswered = 0;
  for (const row of table.rowIds) {
    const wanted = ownAnswer(predictor, table.take([row]));
    const [label, found] = [output.labels[row], output.probabilities[row]];
    if (wanted.length === 0) {
      assert.deepEqual(found, classes.map(() => null));
      assert.equal(label, typeof classes[0] === "string" ? output.metadata.missing_text : null);
      unanswered++;
      continue;
    }
    const near = (probability, k) => found[k] !== null && Math.abs(found[k] - probability) < 1e-9;
    assert.ok(wanted.every(near), `Row ${row} has ${found}, not ${wanted}`);
    const best = classes[mostProbable(wanted, classes.length)[0]];
    assert.equal(label, typeof best === "string" ? best : Number(best));
  }
  assert.ok(unanswered < table.rows);
  return { ...output, unanswered };
}

const [training, odd] = [drawTable(60), drawTable(300, true)];
const everything = ["job", "code", "size", "loan", "age", "v"];
const scaled = [["assemble", { columns: ["age", "v"] }], ["standardScale", { withMean: true }]];

for (const handleInvalid of ["keep", "skip", "error"]) {
  test(`categories with handleInvalid: ${handleInvalid}`, () => {
    const trained = train(
      training,
      [
        ["index", { columns: ["size", "job"], as: ["size", "rank"], handleInvalid }],
        ["oneHot", { columns: ["job", "code", "loan"], handleInvalid }],
        ["oneHot", { columns: ["size"], dropLast: false }],
        ["assemble", { columns: ["job", "code", "size", "loan", "rank"] }],
      ],
      "mlp",
      network(),
    );
    assert.equal(compare(trained, odd).unanswered > 0, handleInvalid !== "keep");
  });
}

test("every stage in one pipeline", () => {
  const trained = train(
    training,
    [
      ["dropMissing", { columns: ["size", "v", "y"] }],
      ["drop", { columns: ["size"] }],
      ["impute", { columns: ["age"] }],
      ["impute", { columns: ["job", "loan"], strategy: "mode" }],
      ["impute", { columns: ["code"], strategy: "median", as: "filled" }],
      ["select", { columns: [...everything, "filled"] }],
      ["oneHot", { columns: ["job"], handleInvalid: "keep" }],
      ["pca", { column: "job", k: 2 }],
      ["standardScale", { column: "v", as: "w" }],
      ["assemble", { columns: ["job", "filled", "loan", "age", "w"] }],
      ["standardScale", { withMean: true, withStd: false }],
    ],
    "mlp",
    network(),
  );
  assert.ok(compare(trained, odd).unanswered > 0);
});

for (const [activation, classes] of [["relu", [-1, 0.5, 7]], ["tanh", [false, true]]]) {
  test(`${activation} networks, with the classes ${classes}`, () => {
    compare(train(training, scaled, "mlp", network(activation), classes), odd);
  });
}

test("an ensemble behind an input encoding", () => {
  const knots = [{ feature: 0, knots: Float64Array.of(-1, 0, 0.2, 1) }, {
    feature: 2,
    knots: Float64Array.of(-0.5, 0.5),
  }];
  for (const piecewise of [knots, []]) {
    const stateFor = (width, classCount) => ({
      ...network("relu", 3)(
        width + piecewise.flatMap(({ knots }) => [...knots]).length,
        classCount,
      ),
      encoding: {
        centres: drawn(width),
        scales: drawn(width).map((x) => x + 1.5),
        limit: 3,
        piecewise,
      },
    });
    const farOff = odd.with("age", numberColumn(odd.numbers("age").fill(1e200, 0, 5)));
    compare(train(training, scaled, "mlp", stateFor), farOff);
  }
});

test("perceptrons, ties included", () => {
  const calls = [["assemble", { columns: ["code", "loan"] }]];
  const unit = (a, b, bias) => ({ weights: Float64Array.of(a, b), bias });
  for (const positive of [0, 1]) {
    compare(
      train(training, calls, "perceptron", () => ({ units: [unit(1, -2, -1)], positive })),
      odd,
    );
  }
  const units = [unit(1, 0, 0), unit(0, 0, 1), unit(0, 1, 0)];
  compare(
    train(training, calls, "perceptron", () => ({ units, positive: 2 }), ["a", "b", "c"]),
    odd,
  );
});

test("awkward names, empty text as a category, and a column with one category", () => {
  const tableOf = (texts) =>
    Table.of([
      ["label", textColumn(texts)],
      ["label_", textColumn(texts.map(() => "same"))],
      ["", numberColumn(drawn(texts.length))],
      ["Equal_7", numberColumn(drawn(texts.length))],
    ]);
  const trained = train(
    tableOf(["", "a", "a"]),
    [
      ["oneHot", { columns: ["label", "label_"] }],
      ["assemble", { columns: ["label", "label_", "", "Equal_7"] }],
    ],
    "mlp",
    network(),
  );
  const { inputs, metadata, unanswered } = compare(trained, tableOf(["", "a", null]));
  assert.deepEqual(inputs, ["label__", "label_", "_", "Equal_7"]);
  assert.deepEqual(metadata, { classes: '["no","yes"]', missing_text: "<missing>" });
  assert.equal(unanswered, 1);
});
