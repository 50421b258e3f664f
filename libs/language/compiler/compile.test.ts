import assert from "node:assert/strict";
import * as fc from "fast-check";
import { UserError } from "@perspec/diagnostics";
import { compile, locateProblem } from "./mod.ts";
import { assertMatches, errorsOf, planOf, PROFILE, resolveToy } from "./testdata/toys.ts";

const WIDE = { stages: "[encode: port, join: [age, port]]" };

Deno.test("all errors come at once, in file order, whichever step finds them", async () => {
  const parts = { label: "{ column: y, positive: 2 }", model: "{ net: { inputs: 9, rte: 1 } }" };
  assertMatches(await errorsOf({ ...parts, metrics: "[acuracy]" }), [
    /^«2» .*no class "2"/,
    /^«9» The width is 1/,
    /^«rte»/,
    /^«acuracy»/,
  ]);
});

Deno.test("a misspelt label is one error, even where a selector would take the column", async () => {
  const parts = { stages: "[join: numeric]", model: "{ net: { inputs: 1 } }" };
  assertMatches(await errorsOf({ ...parts, label: "Y" }), [/^«Y» .*"y"/]);
  assertMatches(await errorsOf({ ...parts, label: undefined }), [/names no label.*age, port/]);
});

Deno.test("a reader's problems are located, and join the experiment's own", async () => {
  const profile = new UserError([
    { message: "Ragged", location: { file: "specs/d.csv", line: 1 } },
    { message: "No such file", location: { file: "specs/d.csv" } },
    { message: "Unused", option: ["missing", 0] },
  ]);
  const parts = { data: "{ path: d.csv, missing: [x] }", model: "nett" };
  assertMatches(await errorsOf(parts, { profile }), [
    /^«data» No such file \(specs\/d.csv\)/,
    /^«x» Unused/,
    /^«nett»/,
    /^«specs\/d.csv» Ragged/,
  ]);
});

Deno.test("before a model's error stands, the true width is measured", async () => {
  const asked = [];
  const featureWidth = ({ stages, features }, { label, loop }) => {
    asked.push([stages.length, features, label.column, loop.name]);
    return 3;
  };
  const withInputs = (inputs) => ({ ...WIDE, model: `{ net: { inputs: ${inputs} } }` });
  await planOf(withInputs(4), { featureWidth });
  assert.deepEqual(asked, []);
  assert.deepEqual((await planOf(withInputs(3), { featureWidth })).pipelines[0].layers, [3, null]);
  assert.deepEqual(asked, [[2, "features", "y", "holdout"]]);
  assertMatches(await errorsOf(withInputs(2), { featureWidth }), [/The width is 3/]);
  assertMatches(await errorsOf(withInputs(2)), [/The width is 4/]);
});

Deno.test("warnings have their location, except in the plan, which is plain JSON", async () => {
  const resolved = resolveToy({ stages: "[encode: { column: port, fitOn: all }, join: [port]]" });
  const read = { code: "case", message: "Yes and yes" };
  const { plan, warnings } = await compile(resolved, { ...PROFILE, warnings: [read] });
  assert.deepEqual(warnings.map(({ code, location }) => [code, location?.line]), [
    ["case", undefined],
    ["fit-on-all", 3],
  ]);
  assert.deepEqual(Object.keys(plan.warnings[1]), ["code", "data", "message"]);
  assert.deepEqual(JSON.parse(JSON.stringify(plan)), plan);
});

Deno.test("a problem is located at its cell, else its option, else its call", () => {
  const location = (problem) =>
    locateProblem(problem, { at: ["a"] }, (path) => `${path}`, (row, name) => `${name}${row}`)
      .location;
  assert.equal(location({ option: ["k"], cell: { row: 1, column: "x" } }), "x1");
  assert.equal(location({ option: ["k", 0] }), "a,k,0");
  assert.equal(location({}), "a");
});

Deno.test("any experiment gives a plan or located errors", async () => {
  const word = fc.constantFrom(
    ..."join encode remove filter net holdout apart columns column as fitOn features all text age port y rate path model.net.rate stages.0 models.net __proto__ constructor"
      .split(" "),
  );
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      word,
      fc.constantFrom(null, 0, 2, true, ""),
      fc.array(tie("value"), { maxLength: 3 }),
      fc.dictionary(word, tie("value"), { maxKeys: 2 }),
    ),
  }));
  const keys = "data label stages model models sweep evaluate metrics importance name".split(" ");
  const parts = fc.dictionary(fc.constantFrom(...keys), value.map((v) => JSON.stringify(v)), {
    maxKeys: 2,
  });
  await fc.assert(
    fc.asyncProperty(parts, (given) =>
      planOf(given).then(() => {}, (error) => {
        if (!(error instanceof UserError)) throw error;
        assert.ok(
          error.problems.length > 0 && error.problems.every(({ location }) => location.line),
        );
        assert.doesNotMatch(error.message, /undefined|\[object|failed while/);
      })),
    { seed: 1, numRuns: 1500 },
  );
});
