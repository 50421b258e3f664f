/**
 * Imports a user's experiment file and plugin modules, and resolves the one against the others.
 *
 * @module
 */
export type { Host, PluginNames } from "./host.ts";
export { type LoadedExperiment, loadExperiment, specFor } from "./load_experiment.ts";
export { loadRegistry, type PluginSources } from "./load_plugins.ts";
export { readerSettings } from "./reader_settings.ts";
export { loadPlanned } from "./load_planned.ts";
export { savedModelReader } from "./saved_model_reader.ts";
