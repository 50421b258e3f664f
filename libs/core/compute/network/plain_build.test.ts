import assert from "node:assert/strict";
import {
  assertClose,
  byKernel,
  byReference,
  randomSet,
  randomWeights,
} from "@perspec/neural/testing";
import { F32_PLAIN, F64_PLAIN, F64_RELAXED, PACKING } from "./binaries.js";

Deno.test(
  "a runtime without relaxed SIMD trains on the plain build",
  { permissions: "none" },
  () => {
    const { Module } = WebAssembly;
    const offered = [];
    WebAssembly.Module = function (bytes) {
      if (bytes.length === atob(PACKING).length) return new Module(bytes);
      if (offered.push(bytes) === 1) throw new WebAssembly.CompileError("invalid simd opcode");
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
      assert.deepEqual(
        offered.map(({ length }) => length),
        [F64_RELAXED, F64_PLAIN, F32_PLAIN].map((text) => atob(text).length),
      );
    } finally {
      WebAssembly.Module = Module;
    }
  },
);
