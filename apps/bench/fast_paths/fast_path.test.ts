import assert from "node:assert/strict";
import { editedFiles, loadFastPaths } from "./fast_path.ts";

for (const [name, fastPath] of Object.entries(await loadFastPaths())) {
  Deno.test(`the edits that switch off ${name} still apply`, () => {
    assert.ok(editedFiles(fastPath).size > 0);
  });
}

Deno.test("an edit whose text is gone is an error", () => {
  const edits = [["LICENSE", "no such text", ""]];
  assert.throws(() => editedFiles({ edits }), /LICENSE has 0 times: no such text/);
});
