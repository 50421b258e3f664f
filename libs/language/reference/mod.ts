/**
 * What the plugins' zod schemas say, as data for `perspec stages`, as a JSON Schema for editors and
 * as the reference page.
 *
 * @module
 */
export {
  describePlugins,
  type OptionDescription,
  type PluginDescription,
} from "./describe_plugins.ts";
export { experimentSchema } from "./experiment_schema.ts";
export { referencePage } from "./reference_page.ts";
