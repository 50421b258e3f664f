import assert from "node:assert/strict";
import { UserError } from "@perspec/diagnostics";
import { denseSet, fit, randomSet } from "../testing/fixtures.ts";
import { mlp } from "./mlp.ts";

function check(options, features = { width: 4 }) {
  const [errors, warnings] = [[], []];
  const outline = mlp.check(
    { features, classes: ["a", "b", "c"], positive: 2, rows: 1000 },
    mlp.options.parse(options),
    { error: (problem) => errors.push(problem), warn: (warning) => warnings.push(warning) },
  );
  return { ...outline, errors, warnings };
}

function assertUserError(work, pattern) {
  assert.throws(work, (error) => {
    assert.ok(error instanceof UserError, error);
    assert.match(error.problems.map(({ message, hint }) => `${message} ${hint}`).join(), pattern);
    return true;
  });
}

const LAYERS = ["auto", 3, "auto"];

for (
  const [options, option, pattern] of [
    [{}, undefined, /needs layers or a preset/],
    [{ layers: [4, 5, 2] }, ["layers", 2], /3 classes: "a", "b".* "c".*auto/],
    [{ layers: [4, "auto", 3] }, ["layers", 1], /Only the first and the last/],
    [{ layers: [4, 3], initialWeights: [1, 2] }, ["initialWeights"], /2 numbers.*15 weights/],
    [{ preset: "strong", initialWeights: [1] }, ["initialWeights"], /one network/],
    [{ layers: LAYERS, classWeights: { d: 2 } }, ["classWeights", "d"], /no class "d"/],
    [{ layers: [4, 9000, 9000, 3] }, ["layers"], /lbfgs needs.*solver adam/],
  ]
) {
  Deno.test(`${JSON.stringify(options)} is rejected before training`, () => {
    const { errors } = check(options);
    assert.deepEqual(errors.map((problem) => problem.option), [option]);
    assert.match(`${errors[0].message} ${errors[0].hint}`, pattern);
  });
}

Deno.test("a wrong first layer is rejected with each column's share of the width", () => {
  const shares = [{ name: "age", width: 1 }, { name: "port", width: 2 }];
  const [{ message, hint }] = check({ layers: [2, 3, 3] }, { width: 3, shares }).errors;
  assert.match(message, /3 wide \(age 1.* port 2\)/);
  assert.match(hint, /auto/);
});

Deno.test("an option that has no effect gets a warning", () => {
  for (
    const [name, options] of Object.entries({
      stepSize: { stepSize: 0.1 },
      dropout: { solver: "gd", dropout: 0.1 },
      maxIter: { solver: "adam", maxIter: 5 },
      bins: { bins: 4 },
      activation: { layers: [4, 3], activation: "relu" },
    })
  ) {
    const { warnings } = check({ layers: LAYERS, ...options });
    assert.deepEqual(warnings.map(({ code, option }) => [code, option]), [["no-effect", [name]]]);
  }
  assert.deepEqual(check({ layers: LAYERS, solver: "gd", stepSize: 0.1 }).warnings, []);
});

function column(values) {
  return denseSet(values.map((value) => [value]), values.map((_, row) => row % 2));
}

Deno.test("unscaled inputs get a warning, but a scaled rare category does not", () => {
  const codes = (values, options) =>
    fit(column(values), { layers: LAYERS, maxIter: 1, ...options }).warnings.map((w) => w.code);
  const incomes = Array.from({ length: 40 }, (_, i) => 50_000 + 1000 * i);
  assert.deepEqual(codes(incomes), ["unscaled-inputs"]);
  assert.deepEqual(codes(incomes.map((x) => x * 1e-12)), ["unscaled-inputs"]);
  assert.deepEqual(codes(incomes, { encoding: "robust" }), []);
  assert.deepEqual(codes([Math.sqrt(1000), ...Array(999).fill(0)]), []);
});

for (const solver of ["lbfgs", "gd", "adam"]) {
  Deno.test(`${solver}: numbers that overflow are an error`, () => {
    for (const activation of ["sigmoid", "relu"]) {
      const options = { layers: LAYERS, solver, activation, precision: "f32" };
      assertUserError(() => fit(column([1e39, 1, 2, 3]), options), /finite.*standardScale/);
    }
  });
}

Deno.test("a step size that makes the loss overflow is an error", () => {
  const options = { layers: [1, 4, 4, 2], solver: "gd", activation: "relu", stepSize: 1e200 };
  assertUserError(() => fit(column([1, 2, 3, 5]), options), /finite.*stepSize/);
});

Deno.test("a row that overflows the network is an error, and never a NaN", () => {
  const options = { layers: [1, 2], maxIter: 0, initialWeights: [3, 4, 0, 0] };
  const { state } = fit(column([1, 2]), options);
  assertUserError(() => mlp.predict(column([1, 1e308]).features, state), /too large/);
});

Deno.test("a fit past one WebAssembly memory is rejected, and the next one works", () => {
  // Gathering a tile of this many dense inputs takes 40 MB, which each thread needs for itself.
  const data = randomSet({ rows: 2, parts: [{ kind: "dense", width: 80_000 }] });
  const options = { layers: ["auto", "auto"], solver: "adam", epochs: 1 };
  assertUserError(() => fit(data, options, { threads: 128 }), /4 GiB.*--engine spark/);
  assert.equal(fit(data, options).lossHistory.length, 1);
});

Deno.test("rows of another width, and a damaged state, are rejected", () => {
  const { features } = column([1, 2]);
  const { state } = fit(denseSet([[1, 2], [2, 1]], [0, 1]), { layers: LAYERS });
  assertUserError(() => mlp.predict(features, state), /takes 2 features, but these rows have 1/);
  for (const damage of [{ layers: [2, 4, 2] }, { members: [] }, { activation: "gelu" }]) {
    assertUserError(() => mlp.predict(features, { ...state, ...damage }), /damaged/);
  }
});
