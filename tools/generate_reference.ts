/** Writes the JSON Schema and the reference page from the built-ins' option schemas. */
import { builtInRegistry } from "../libs/perspec/load_plugins.ts";
import { experimentSchema, referencePage } from "../libs/perspec/reference/mod.ts";
import { keepGenerated } from "./generated.ts";

const registry = builtInRegistry();
keepGenerated("reference", {
  "experiment.schema.json": `${JSON.stringify(experimentSchema(registry), null, 2)}\n`,
  "docs/reference.md": referencePage(registry),
});
