import assert from "node:assert/strict";
import { nearest, suggestName } from "./nearest.ts";

Deno.test("the nearest name is found whatever the letter case, and the first wins a tie", () => {
  assert.equal(nearest("MAXITR", ["tol", "maxIter"]), "maxIter");
  assert.equal(nearest("cat", ["bat", "hat"]), "bat");
  assert.equal(nearest("cat", ["coats", "cats"]), "cats");
});

Deno.test("a longer name may have more mistakes, and a short one is not replaced whole", () => {
  assert.equal(nearest("standrdScaling", ["standardScale"]), "standardScale");
  assert.equal(nearest("salary", ["solver"]), undefined);
  assert.equal(nearest("id", ["xy"]), undefined);
});

Deno.test("the hint gives the nearest name, else the choices, else says to remove it", () => {
  assert.equal(suggestName("lable", ["data", "label"]), 'Did you mean "label"?');
  assert.equal(suggestName("zzzzz", ["data", "label"]), "Choose from: data, label.");
  assert.equal(suggestName("zzzzz", []), "Remove it.");
});
