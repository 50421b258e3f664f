/**
 * What a worker thread needs of the loader, without the parsers and the compiler.
 *
 * @module
 */
export { loadPlanned } from "./load_planned.ts";
export { loadRegistry, type PluginSources } from "./load_plugins.ts";
