import assert from "node:assert/strict";
import { z } from "zod";
import { specFromValue } from "@perspec/dsl";
import { Registry } from "@perspec/plugin";
import { resolve } from "../mod.ts";
import { assertMatches, errorsOf, planOf, resolveToy, stage } from "../testdata/toys.ts";

Deno.test("what is absent gets its default", async () => {
  const { name, loop, metrics, importance, swept, pipelines: [pipeline] } = await planOf({});
  assert.deepEqual(
    [name, loop.name, metrics.map((metric) => metric.name), importance, swept, pipeline.name],
    ["e", "holdout", ["accuracy"], undefined, false, "net"],
  );
  assert.deepEqual(pipeline.model, {
    name: "net",
    options: { inputs: 1, rate: 1 },
    at: ["model", "net"],
  });
  assert.deepEqual(pipeline.layers, [1, null]);
  assert.deepEqual((await planOf({ importance: "true" })).importance, { shuffles: 5 });
  assert.deepEqual((await planOf({ importance: "{ shuffles: 2 }" })).importance, { shuffles: 2 });
});

Deno.test("a relative path is joined to the file's folder, and others are left alone", () => {
  const paths = ["../d.csv", "/d.csv", "s3a://bucket/d.csv", "file:/d.csv"];
  assert.deepEqual(paths.map((data) => resolveToy({ data }).data.path), [
    "d.csv",
    ...paths.slice(1),
  ]);
  assert.deepEqual(resolveToy({ evaluate: "{ apart: t.csv }" }).loop.testData, {
    path: "specs/t.csv",
  });
});

Deno.test("a path from a flag may also be relative to the working folder", () => {
  const pathOf = (path) => resolveToy({}, { settings: [`data=${path}`] }).data.path;
  const [{ name: here }] = Deno.readDirSync(".").filter(({ name }) => name.endsWith("deno.json"));
  assert.deepEqual([pathOf(here), pathOf("absent.csv")], [here, "specs/absent.csv"]);
});

Deno.test("a reader's options stay as given, with names as typed", () => {
  const { data } = resolveToy({ data: "{ path: d.csv, missing: [-999.0, null, NA] }" });
  assert.deepEqual(data, { path: "specs/d.csv", missing: ["-999.0", "null", "NA"] });
});

Deno.test("a random seed is drawn once", () => {
  assert.equal(
    typeof resolveToy({ evaluate: "{ holdout: { seed: random } }" }).loop.options.seed,
    "number",
  );
});

Deno.test("rows from memory are passed on, and an error without a file has no location", () => {
  const data = [{ label: 1 }];
  const resolved = resolve(specFromValue({ data, model: "nett" }), Registry.of([]));
  assert.equal(resolved.rows, data);
  assert.deepEqual([resolved.problems[0].option, resolved.problems[0].location], [
    ["model"],
    undefined,
  ]);
});

for (
  const [parts, ...patterns] of [
    [{ model: undefined, modle: "net" }, /^«modle» .*Did you mean "model"/],
    [{ model: undefined }, /names no model/],
    [{ data: undefined }, /names no data/],
    [{ data: "[{ x: 1 }, a.csv]" }, /^«a.csv» .*only paths/],
    [{ data: "{ path: d, header: no }" }, /^«no» header must be true or false.*Write false/],
    [{ data: "{ path: d, format: csv, width: 3 }" }, /^«width» data has no option/],
    [{ data: "{ path: d, format: cvs }" }, /^«cvs» .*"csv"/],
    [{ evaluate: "{ apart: { path: t, heder: true } }" }, /^«heder» .*"header"/],
    [{ model: "{ net: { rate: 0, inputs: 1.5 } }" }, /^«0» .*above 0/, /^«1.5» .*a whole number/],
    [{ model: "{ net: { rate: '0,5' } }" }, /Write 0\.5\./],
    [{ model: "{ net: { rate:2 } }" }, /Write rate: 2\./],
    [{ model: "{ net: 3 }" }, /^«3» .*must be a mapping/],
    [{ model: "{ net: , rate: 2 }" }, /^«rate» .*Indent it/],
    [{ model: "{ type: net, rate: 2 }" }, /^«type» .*net: \{ options \}/],
    [{ model: "NeuralNetClassifier" }, /Did you mean "net"/],
    [{ model: "accuracy" }, /goes under metrics/],
    [{ models: "{ a: net }" }, /^«models» Both/],
    [{ metrics: "[accuracy, accuracy]" }, /twice/],
    [{ metrics: "[]" }, /must not be empty/],
    [{ stages: "[join]" }, /^«join» join needs columns/],
    [{ stages: "[join: { colums: [age] }]" }, /^«colums» .*"columns"/],
    [{ stages: "[join: age]" }, /^«age» .*\[age\]/],
    [{ stages: "[join: { columns: [age], fitOn: all }]" }, /^«fitOn» .*learns nothing/],
    [{ stages: "{ filter: , join: [age] }" }, /^«join» .*a dash of its own/],
  ]
) {
  Deno.test(`rejects ${JSON.stringify(parts)}`, async () =>
    assertMatches(await errorsOf(parts), patterns));
}

Deno.test("a plugin's lax objects reject unknown keys, and its own wording is kept", async () => {
  const options = z.object({
    bins: z.int().min(2, "One bin tells nothing.").optional(),
    edges: z.object({ low: z.number() }).optional(),
  }).refine(({ bins }) => bins !== 13, { message: "13 is unlucky", path: ["bins"] });
  const plugins = [{ ...stage("bin", {}, { fit() {} }), options }];
  const mistakes = (text) => errorsOf({ stages: `[bin: ${text}, join: [age]]` }, { plugins });
  assertMatches(await mistakes("{ bns: 3, edges: { lwo: 1 } }"), [
    /^«bns» .*"bins"/,
    /^«lwo» .*"low"/,
  ]);
  assertMatches(await mistakes("{ bins: 1 }"), [/^«1» bins: One bin tells nothing$/]);
  assertMatches(await mistakes("{ bins: 13 }"), [/^«13» bins: 13 is unlucky$/]);
});

Deno.test("a mistake in a flag is placed there, after those in the file", async () => {
  const settings = ["model.net.rte=2", "stages.jion.as=x"];
  assertMatches(await errorsOf({ label: "yy" }, { settings }), [
    /^«yy» /,
    /^«--set stages.jion.as=x» .*"join"/,
    /^«--set model.net.rte=2» .*"rate"/,
  ]);
});
