import assert from "node:assert/strict";
import { builtInRegistry } from "@perspec/api/host";
import { toOnnx } from "./mod.ts";

const registry = await builtInRegistry();

Deno.test("every stage and model that cannot be exported is named", () => {
  const call = (name, plugin) => ({ name, options: {}, state: undefined, plugin });
  const trained = {
    name: "binned",
    inputs: [{ name: "age", type: "number" }],
    label: { column: "y", type: "text", classes: ["no", "yes"], positive: 1 },
    stages: [call("quantileBins", "./bins.ts"), call("assemble"), call("constructor")],
    features: "features",
    model: call("forest", "npm:trees"),
  };
  assert.throws(() => toOnnx(trained, registry), ({ name, problems }) => {
    assert.equal(name, "UserError");
    assert.deepEqual(problems.map(({ message }) => message), [
      'The stage "quantileBins" from the plugin "./bins.ts" cannot be exported to ONNX',
      'The stage "constructor" cannot be exported to ONNX',
      'The model "forest" from the plugin "npm:trees" cannot be exported to ONNX',
    ]);
    return true;
  });
});
