import assert from "node:assert/strict";
import {
  assertClose,
  byKernel,
  byReference,
  randomSet,
  randomWeights,
} from "../testing/fixtures.ts";

Deno.test("a runtime without relaxed SIMD trains on the plain build", () => {
  const { validate, Module } = WebAssembly;
  const [rejected, compiled] = [[], []];
  WebAssembly.validate = (bytes) => !rejected.push(bytes);
  WebAssembly.Module = function (bytes) {
    compiled.push(bytes);
    return new Module(bytes);
  };
  try {
    const parts = [{ kind: "dense", width: 9 }, { kind: "oneHot", width: 3 }];
    const data = randomSet({ rows: 70, parts });
    const network = { layers: [12, 9, 4, 2], activation: "tanh" };
    const weights = randomWeights(network.layers);
    const expected = byReference(data, network, weights).gradient;
    for (const [precision, tolerance] of [["f64", 1e-13], ["f32", 1e-5]]) {
      assertClose(byKernel(data, network, weights, { precision }).gradient, expected, tolerance);
    }
    assert.equal(compiled.length, 2);
    compiled.forEach((bytes, i) => assert.ok(!bytes.equals(rejected[i])));
  } finally {
    Object.assign(WebAssembly, { validate, Module });
  }
});
