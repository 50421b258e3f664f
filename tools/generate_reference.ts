/** Writes the JSON Schema and the reference page from the built-ins' option schemas. */
import { builtInRegistry } from "@perspec/api/host";
import { experimentSchema, referencePage } from "@perspec/reference";
import { keepGenerated } from "./generated.ts";

const registry = await builtInRegistry();
keepGenerated("reference", {
  "experiment.schema.json": `${JSON.stringify(experimentSchema(registry), null, 2)}\n`,
  "docs/reference.md": referencePage(registry),
});
