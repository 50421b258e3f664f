import assert from "node:assert/strict";
import { stripPlot } from "./strip_plot.ts";

Deno.test("the histograms share one axis", () => {
  const strips = [{ name: "a", values: [0, 0, 0.5] }, { name: "bb", values: [1] }];
  assert.deepEqual(stripPlot(strips, 21), [
    "",
    "  a   █      ▄",
    "  bb                █",
    "      0.0000───1.0000",
  ]);
});

Deno.test("nothing is drawn for equal scores, or without room", () => {
  assert.deepEqual(stripPlot([{ name: "a", values: [1, 1] }], 80), []);
  assert.deepEqual(stripPlot([{ name: "a", values: [0, 1] }], 12), []);
});
