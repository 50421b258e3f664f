import assert from "node:assert/strict";
import { globSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../", import.meta.url));
const IMPORT = /^(?:import|export)\s[^";=]*"(\.[^"]*\.ts|@perspec\/[^"]*|perspec)";/gm;

/** The project's own modules that a module imports at its top, types included. */
function importsOf(file) {
  return Array.from(
    readFileSync(file, "utf8").matchAll(IMPORT),
    ([, path]) =>
      path.startsWith(".")
        ? resolve(dirname(file), path)
        : fileURLToPath(import.meta.resolve(path)),
  );
}

function cyclesFrom(starts, next) {
  const [done, cycles] = [new Set(), []];
  function visit(node, path) {
    if (path.includes(node)) return cycles.push(path.slice(path.indexOf(node)));
    if (done.has(node)) return;
    for (const other of next(node)) visit(other, [...path, node]);
    done.add(node);
  }
  for (const node of starts) visit(node, []);
  return cycles;
}

Deno.test("a cycle is found", () => {
  const graph = { a: ["b"], b: ["c"], c: ["b"] };
  assert.deepEqual(cyclesFrom(["a"], (node) => graph[node]), [["b", "c"]]);
});

Deno.test("no module imports itself by way of others", () => {
  // AssemblyScript links its files as one program.
  const files = globSync(join(ROOT, "{libs,apps}/**/*.ts"))
    .filter((file) => !/[\\/](assembly|testdata)[\\/]/.test(file));
  assert.ok(files.flatMap(importsOf).length > files.length);
  const cycles = cyclesFrom(files, importsOf);
  assert.deepEqual(cycles.map((cycle) => cycle.map((file) => relative(ROOT, file))), []);
});
