import assert from "node:assert/strict";
import { decodeState, encodeState } from "./state.ts";

const throughJson = (state) => decodeState(JSON.parse(JSON.stringify(encodeState(state))));

Deno.test("state survives JSON to the bit", () => {
  const state = {
    numbers: [NaN, -0, Infinity, -Infinity, 0.1 + 0.2, undefined, null],
    arrays: [Float64Array.of(1, 2, NaN).subarray(1), Float32Array.of(0.1), Int8Array.of(-1)],
    lookalike: { $type: "number", value: "1" },
    names: Object.fromEntries([["__proto__", 1], ["constructor", 2]]),
  };
  assert.deepEqual(throughJson(state), state);
  assert.equal(throughJson(undefined), undefined);
});

Deno.test("state that is not plain data is rejected at its path", () => {
  assert.throws(() => encodeState({ a: [new Map()] }), /state\.a\[0\] is a Map/);
  assert.throws(() => encodeState({ f: () => 1 }), /state\.f is a function/);
});
