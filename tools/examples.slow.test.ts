import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../", import.meta.url));

function deno(...args) {
  const { status, stdout, stderr } = spawnSync(Deno.execPath(), args, {
    cwd: ROOT,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  assert.equal(status, 0, stdout + stderr);
  return stdout;
}

Deno.test("every public function and class has an example, and the examples run", () => {
  const { nodes } = JSON.parse(
    deno("doc", "--json", "libs/perspec/mod.ts", "libs/perspec/runtime.ts"),
  );
  const symbols = Object.values(nodes).flatMap((module) => module.symbols)
    .map(({ name, declarations }) => ({
      name,
      declarations: declarations.filter(({ kind }) => ["function", "class"].includes(kind)),
    }))
    .filter(({ declarations }) => declarations.length > 0);
  const hasExample = ({ jsDoc }) => jsDoc?.tags?.some(({ kind }) => kind === "example");
  assert.ok(symbols.length > 25);
  assert.deepEqual(
    symbols.filter(({ declarations }) => !declarations.some(hasExample)).map(({ name }) => name),
    [],
  );

  const files = new Set(
    symbols.map(({ declarations }) => fileURLToPath(declarations[0].location.filename)),
  );
  // Deno adds an import of all the module's exports to each example, which noUnusedLocals rejects.
  const output = deno("test", "--doc", "--allow-all", "--no-check", ...files);
  const passed = Number(output.match(/(\d+) passed/)[1]);
  assert.ok(passed >= symbols.length, `${passed} examples ran`);
});
