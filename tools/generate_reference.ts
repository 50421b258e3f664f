/**
 * Writes the JSON Schema and the reference page from the built-ins' option schemas. With `--check`
 * it writes nothing, and fails if either is stale.
 *
 * @module
 */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { builtInRegistry } from "../libs/perspec/load_plugins.ts";
import { experimentSchema, referencePage } from "../libs/perspec/reference/mod.ts";

const registry = builtInRegistry();
const files = {
  "experiment.schema.json": `${JSON.stringify(experimentSchema(registry), null, 2)}\n`,
  "docs/reference.md": referencePage(registry),
};

for (const [path, text] of Object.entries(files)) {
  const file = new URL(`../${path}`, import.meta.url);
  if (existsSync(file) && readFileSync(file, "utf8") === text) continue;
  if (Deno.args.includes("--check")) {
    console.error(`${path} is stale. Run: deno task reference`);
    Deno.exitCode = 1;
  } else {
    writeFileSync(file, text);
    console.log(`Wrote ${path}`);
  }
}
