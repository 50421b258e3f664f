import assert from "node:assert/strict";
import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import plugin from "./layering.ts";

const ROOT = fileURLToPath(new URL("../", import.meta.url));

function lint(file, source = readFileSync(join(ROOT, file), "utf8")) {
  return Deno.lint.runPlugin(plugin, join(ROOT, file), source)
    .map(({ message }) => `${file}: ${message}`);
}

Deno.test("every file follows the layering", () => {
  const files = globSync("{libs,apps,specs,tools}/**/*.ts", { cwd: ROOT })
    .filter((file) => !/[\\/]assembly[\\/]/.test(file));
  assert.ok(files.length > 0);
  assert.deepEqual(files.flatMap((file) => lint(file)), []);
});

Deno.test("an import against the layering is rejected, however it is written", () => {
  for (
    const source of [
      `import { execute } from "@perspec/local";`,
      `import type { Plan } from "@perspec/compiler";`,
      `export * from "@perspec/io";`,
      `export { run } from "perspec";`,
      `await import("@perspec/api/host");`,
      `type Plan = import("@perspec/compiler").Plan;`,
      `import "../../engines/local/mod.ts";`,
      `import "../../core/table/mod.ts";`,
    ]
  ) assert.equal(lint("libs/stages/features/x.ts", source).length, 1, source);
});

Deno.test("imports that follow the layering pass", () => {
  const source = `import "@perspec/table"; import "./y.ts"; import "zod"; import "node:fs";`;
  assert.deepEqual(lint("libs/stages/features/x.ts", source), []);
});

/** The folders under libs/, from the bottom layer up, as in docs/architecture.md. */
const LAYERS = "core io stages models evaluation runtime language interop engines report perspec"
  .split(" ");

const LIBRARIES = globSync("libs/{*,*/*}/project.json", { cwd: ROOT }).map((file) => ({
  ...JSON.parse(readFileSync(join(ROOT, file), "utf8")),
  layer: file.split(/[\\/]/)[1],
}));

/** Each pair of a library and one that it may import. */
const EDGES = LIBRARIES.flatMap((from) =>
  from.implicitDependencies.map((name) => [from, LIBRARIES.find((one) => one.name === name)])
);

const edgesWhere = (test) =>
  EDGES.filter(([from, to]) => test(from, to)).map(([from, to]) => `${from.name} -> ${to.name}`);

Deno.test("a library depends only on its own layer and those below it", () => {
  assert.deepEqual(new Set(LIBRARIES.map(({ layer }) => layer)), new Set(LAYERS));
  assert.deepEqual(
    edgesWhere((from, to) => LAYERS.indexOf(to.layer) > LAYERS.indexOf(from.layer)),
    [],
  );
});

Deno.test("among the models, only the ensembles depend on another family", () => {
  assert.deepEqual(
    edgesWhere((from, to) =>
      from.layer === "models" && to.layer === "models" && from.name !== "ensemble"
    ),
    [],
  );
});
