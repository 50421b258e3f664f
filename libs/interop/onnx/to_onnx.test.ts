import assert from "node:assert/strict";
import { z } from "zod";
import { builtInRegistry } from "@perspec/api/host";
import { UserError } from "@perspec/diagnostics";
import { defineModel, defineStage } from "@perspec/plugin";
import { buildOnnx } from "./to_onnx.ts";

const registry = await builtInRegistry();
const basics = { description: "For a test.", options: z.strictObject({}) };
const stage = (name, hooks) =>
  defineStage({ name, ...basics, transform: (rows) => rows, ...hooks });
const model = (name, hooks) => defineModel({ name, ...basics, fit() {}, predict() {}, ...hooks });
const identity = model("identity", { toOnnx: (_, features) => features });
const call = (name, plugin = "./mine.ts") => ({ name, options: {}, state: undefined, plugin });

const trainedWith = (stages, name = "identity") => ({
  name: "test",
  inputs: [{ name: "features", type: "vector", width: 2 }],
  label: { column: "y", type: "text", classes: ["no", "yes"], positive: 1 },
  stages,
  features: "features",
  model: call(name),
});

Deno.test("everything that cannot be exported is named, and nothing that merely follows", async () => {
  const plugins = [
    stage("bins"),
    stage("needsBins", { toOnnx: (graph) => graph.column("binned") }),
    stage("partly", {
      toOnnx() {
        throw new UserError({ code: "no-operator", message: "ONNX has no such operator" });
      },
    }),
    model("forest"),
  ];
  const trained = trainedWith([call("bins"), call("needsBins"), call("partly")], "forest");
  await assert.rejects(buildOnnx(trained, registry.with(plugins, "./mine.ts")), ({ problems }) => {
    assert.deepEqual(problems.map(({ code, data }) => [code, data?.subject]), [
      ["not-exportable", "bins"],
      ["no-operator", undefined],
      ["not-exportable", "forest"],
    ]);
    assert.match(problems[0].message, /"bins" from the plugin "\.\/mine\.ts"/);
    assert.match(problems[1].message, /stage "partly"/);
    return true;
  });
});

Deno.test("a built-in never exports the state of a plugin with its name", async () => {
  const trained = trainedWith([call("standardScale", "./scale.ts")]);
  await assert.rejects(buildOnnx(trained, registry.with([identity], "./mine.ts")), /scale\.ts/);
});

Deno.test("a plugin is loaded first, and missing text is none of its texts", async () => {
  let keys;
  const lazy = stage("lazy", {
    load: () => Promise.resolve().then(() => void (keys = ["", "<missing>"])),
    toOnnx: (graph) => graph.add("Constant", [], { value_strings: { strings: keys } }),
  });
  const plugins = registry.with([lazy, identity], "./mine.ts");
  const { model } = await buildOnnx(trainedWith([call("lazy")]), plugins);
  assert.equal(model.metadata.missing_text, "<<missing>>");
});

Deno.test("a fraction as an attribute is a plugin's error, and is not truncated", async () => {
  const leaky = stage("leaky", {
    toOnnx: (graph) => graph.add("LeakyRelu", ["x"], { alpha: 0.5 }),
  });
  const plugins = registry.with([leaky, identity], "./mine.ts");
  await assert.rejects(buildOnnx(trainedWith([call("leaky")]), plugins), /"leaky".*float: 0\.5/);
});
