import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { globSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./testdata/scratch.ts";

// Each release's exports.ts names all that it exported, and every member of its types.
Deno.test("the TypeScript of each release passes the type checker against today's types", () => {
  const files = globSync([
    join(ROOT, "libs/perspec/testdata/releases/*/*.ts"),
    join(ROOT, "apps/cli/tests/testdata/format-1/plugins/*.ts"),
  ]);
  assert.equal(files.filter((file) => file.endsWith("exports.ts")).length, 2);
  const { status, stderr } = spawnSync(
    Deno.execPath(),
    ["check", "--config", join(ROOT, "deno.json"), ...files],
    { encoding: "utf8" },
  );
  assert.equal(status, 0, stderr);
});
