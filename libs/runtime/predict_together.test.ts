import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { z } from "zod";
import { builtInRegistry } from "@perspec/api/host";
import { defineModel, defineStage, Registry } from "@perspec/plugin";
import { denseColumn } from "@perspec/table";
import { decodeModel, Predictor, predictTogether, toLoadedModel } from "./mod.ts";

const stored = (name) =>
  readFileSync(new URL(`../../apps/cli/tests/testdata/format-2/${name}`, import.meta.url), "utf8");

const [names, ...lines] = stored("rows.csv").trim().split("\n").map((line) => line.split(","));
const ROWS = lines.map((cells) => Object.fromEntries(names.map((name, i) => [name, cells[i]])));

for (const name of ["logistic", "forest", "blend", "auto"]) {
  Deno.test(`rows scored together get the answers that they get alone: ${name}`, async () => {
    const trained = decodeModel(stored(`${name}.model.json`));
    const predictor = await Predictor.load(trained, await builtInRegistry());
    const [alone, together] = [toLoadedModel(predictor).predict, predictTogether(predictor)];
    const odd = [7, {}, { ...ROWS[1], spend: 1e6 }, { ...ROWS[1], town: "Lima" }];
    const rows = [...odd, ...ROWS, ...ROWS];
    const answers = together(rows);
    assert.deepEqual(odd.map((_, i) => answers[i]), odd.map(() => undefined));
    assert.ok(answers.filter(Boolean).length > 128);
    answers.forEach((answer, i) => assert.deepEqual(answer, alone(rows[i])));
  });
}

/** A model of three plugins. All but the one named `undeclared` declare `rowIndependent`. */
async function pluginPredictor(undeclared) {
  const definition = (name) => ({
    name,
    description: "",
    options: z.strictObject({}),
    ...name !== undeclared && { rowIndependent: true },
  });
  const fit = () => ({ state: null });
  const plugins = [
    defineStage({
      ...definition("stage"),
      transform: (table) =>
        table.with("features", denseColumn(Array.from(table.numbers("x"), (x) => [x]))),
    }),
    defineModel({
      ...definition("model"),
      fit,
      predict: (features, state, lookup) => lookup.model("member").predict(features, state, lookup),
    }),
    defineModel({
      ...definition("member"),
      fit,
      predict: ({ parts: [{ values }] }) => ({
        probabilities: Float64Array.from([...values].flatMap((x) => [1 - x, x])),
      }),
    }),
  ];
  const call = (name) => ({ name, plugin: "mine.js", options: {}, state: null });
  return await Predictor.load({
    name: "test",
    inputs: [{ name: "x", type: "number" }],
    label: { column: "y", type: "text", classes: ["no", "yes"], positive: 1 },
    stages: [call("stage")],
    features: "features",
    model: { ...call("model"), members: [call("member")] },
  }, Registry.of([]).with(plugins, "mine.js"));
}

Deno.test("plugins that declare rowIndependent score rows together", async () => {
  assert.deepEqual(predictTogether(await pluginPredictor())([{ x: 0.25 }, { x: 0.75 }]), [
    { label: "no", probabilities: { no: 0.75, yes: 0.25 } },
    { label: "yes", probabilities: { no: 0.25, yes: 0.75 } },
  ]);
});

for (const part of ["stage", "model", "member"]) {
  Deno.test(`no rows are scored together if a ${part} does not declare rowIndependent`, async () => {
    assert.deepEqual(predictTogether(await pluginPredictor(part))([{ x: 0.25 }, { x: 0.75 }]), []);
  });
}
