import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import plugin from "./layering.ts";

function lint(file, source) {
  const path = fileURLToPath(new URL(`../${file}`, import.meta.url));
  return Deno.lint.runPlugin(plugin, path, source).map(({ message }) => message);
}

Deno.test("an import against the layering is rejected, however it is written", () => {
  for (
    const source of [
      `import { execute } from "@perspec/runner";`,
      `import type { Plan } from "@perspec/compiler";`,
      `export * from "@perspec/io";`,
      `export { run } from "perspec";`,
      `await import("@perspec/api/host");`,
      `type Plan = import("@perspec/compiler").Plan;`,
      `import "../runner/mod.ts";`,
      `import "../table/mod.ts";`,
    ]
  ) assert.equal(lint("libs/features/x.ts", source).length, 1, source);
});

Deno.test("imports that follow the layering pass", () => {
  const source = `import "@perspec/table"; import "./y.ts"; import "zod"; import "node:fs";`;
  assert.deepEqual(lint("libs/features/x.ts", source), []);
});
