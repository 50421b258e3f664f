import assert from "node:assert/strict";
import { z } from "zod";
import { defineModel, defineStage, Registry } from "@perspec/plugin";
import { denseColumn } from "@perspec/table";
import { decodeModel, encodeModel, Predictor, toLoadedModel } from "./mod.ts";

const DEFINITION = { description: "", options: z.strictObject({}) };

/** A stage that makes the features x × factor. */
const scale = (factor, more = {}) =>
  defineStage({
    ...DEFINITION,
    name: "scale",
    transform: (table) =>
      table.with("features", denseColumn([...table.numbers("x")].map((x) => [x * factor]))),
    ...more,
  });

/** A model that gives the second class its feature × factor. */
const echo = (factor, more = {}) =>
  defineModel({
    ...DEFINITION,
    name: "echo",
    fit: () => ({ state: null }),
    predict: ({ parts: [{ values }] }) => ({
      probabilities: Float64Array.from([...values].flatMap((x) => [1 - x * factor, x * factor])),
    }),
    ...more,
  });

const wrapper = defineModel({
  ...DEFINITION,
  name: "wrapper",
  fit: () => ({ state: null }),
  predict: (features, state, lookup) => lookup.model("echo").predict(features, state, lookup),
});

const BUILT_INS = Registry.of([scale(1), echo(1), wrapper]);
const SHADOWED = BUILT_INS.with([scale(0.5), echo(0.25)], "mine.js");

const call = (name, more) => ({ name, options: {}, state: null, ...more });

async function load(registry, changes = {}) {
  const trained = {
    name: "test",
    inputs: [{ name: "x", type: "number" }],
    label: { column: "y", type: "text", classes: ["no", "yes"], positive: 1 },
    stages: [call("scale")],
    features: "features",
    model: call("echo"),
    ...changes,
  };
  return toLoadedModel(await Predictor.load(decodeModel(encodeModel(trained)), registry));
}

const FROM_PLUGIN = { plugin: "mine.js" };
const wrapping = (member) => ({
  model: call("wrapper", { members: [{ name: "echo", ...member }] }),
});

Deno.test("a model that used a built-in never runs a plugin of that name", async () => {
  for (const changes of [{}, wrapping({})]) {
    assert.equal((await load(SHADOWED, changes)).predict({ x: 1 }).probabilities.yes, 1);
  }
});

Deno.test("a model that used a plugin asks for it, though a built-in has its name", async () => {
  for (
    const [changes, expected] of [
      [{ stages: [call("scale", FROM_PLUGIN)] }, 0.5],
      [{ model: call("echo", FROM_PLUGIN) }, 0.25],
      [wrapping(FROM_PLUGIN), 0.25],
    ]
  ) {
    await assert.rejects(load(BUILT_INS, changes), ({ problems: [{ code, data }] }) => {
      return code === "missing-plugin" && data.plugin === "mine.js";
    });
    assert.equal((await load(SHADOWED, changes)).predict({ x: 1 }).probabilities.yes, expected);
  }
});

Deno.test("every stage, model and member is loaded before the first prediction", async () => {
  const loaded = [];
  const slowly = (name) => ({
    load: (options) => new Promise((done) => setTimeout(() => done(loaded.push([name, options])))),
  });
  const outer = { ...wrapper, ...slowly("wrapper") };
  const registry = Registry.of([scale(1, slowly("scale")), echo(1, slowly("echo")), outer]);
  await load(registry, wrapping({ options: { depth: 2 } }));
  assert.deepEqual(loaded.sort(), [["echo", { depth: 2 }], ["scale", {}], ["wrapper", {}]]);
});

Deno.test("the positive class is predicted above the model's threshold", async () => {
  const labels = (model) => [0.125, 0.25, 0.375, 0.875].map((x) => model.predict({ x }).label);
  assert.deepEqual(labels(await load(BUILT_INS)), ["no", "no", "no", "yes"]);
  assert.deepEqual(labels(await load(BUILT_INS, { threshold: 0.25 })), ["no", "no", "yes", "yes"]);
  const label = { column: "y", type: "text", classes: ["no", "yes"], positive: 0 };
  const model = await load(BUILT_INS, { threshold: 0.75, label });
  assert.deepEqual(labels(model), ["no", "yes", "yes", "yes"]);
});

Deno.test("a class may be named as a property of every object is", async () => {
  const label = { column: "y", type: "text", classes: ["constructor", "__proto__"], positive: 1 };
  const { probabilities } = (await load(BUILT_INS, { label })).predict({ x: 0.25 });
  assert.equal(JSON.stringify(probabilities), '{"constructor":0.75,"__proto__":0.25}');
});

Deno.test("a file with a right checksum and a wrong shape names the key", async () => {
  await assert.rejects(
    load(BUILT_INS, { inputs: [{ name: "x", type: "date" }] }),
    /inputs\.0\.type/,
  );
  await assert.rejects(load(BUILT_INS, { threshold: "0.5" }), /damaged: content\.threshold/);
});
