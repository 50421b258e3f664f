/** Writes the JSON Schema, the reference page and the list of names from the built-in plugins. */
import { builtInRegistry, LIBRARIES } from "@perspec/api/host";
import { experimentSchema, referencePage } from "@perspec/reference";
import { keepGenerated } from "./generated.ts";

const registry = await builtInRegistry();
const names: Record<string, string[]> = {};
for (const [library, { load }] of Object.entries(LIBRARIES)) {
  names[library] = (await load()).map(({ name }) => name);
}
keepGenerated("reference", {
  "libs/perspec/built_in_names.json": `${JSON.stringify(names, null, 2)}\n`,
  "experiment.schema.json": `${JSON.stringify(experimentSchema(registry), null, 2)}\n`,
  "docs/reference.md": referencePage(registry),
});
