import assert from "node:assert/strict";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writeAtomically } from "./atomic_write.ts";

function* until(mishap) {
  yield "half";
  mishap();
}

Deno.test("a failure or an abort leaves every earlier file whole, and no drafts", async () => {
  const folder = mkdtempSync(join(tmpdir(), "perspec-"));
  const [a, b] = ["a", "b"].map((name) => join(folder, name));
  const state = () =>
    readdirSync(folder).sort().map((name) => `${readFileSync(join(folder, name))}`);
  try {
    await writeAtomically([[a, "one"], [b, ["t", "wo"]]]);
    assert.deepEqual(state(), ["one", "two"]);

    const stop = new AbortController();
    const fail = () => assert.fail("no more");
    await assert.rejects(writeAtomically([[a, "new"], [b, until(fail)]]), /no more/);
    await assert.rejects(writeAtomically([[a, until(() => stop.abort())]], stop.signal));
    await assert.rejects(writeAtomically([[a, "new"], [folder, "x"]]), /it is a folder/);
    assert.deepEqual(state(), ["one", "two"]);
  } finally {
    rmSync(folder, { recursive: true });
  }
});
