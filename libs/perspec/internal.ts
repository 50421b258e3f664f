/**
 * What the apps need beyond the public API. It is not part of the package, and may change.
 *
 * @module
 */
export type { Pipeline, Plan, PlannedStage } from "@perspec/compiler";
export { type Content, readData, writeAtomically } from "@perspec/io";
export { formatFigure } from "@perspec/evaluation";
export {
  counted,
  type Dataset,
  type DataSource,
  formatPlace,
  grouped,
  listed,
  type Place,
  quoted,
  type Registry,
  seededRandom,
  suggestName,
  type Warning,
} from "@perspec/plugin";
export {
  encodeModel,
  PluginError,
  type Sample,
  type TrainedModel,
  WorkerError,
} from "@perspec/runner";
export type { Cell } from "@perspec/table";
export type { Briefing, Engine, Hooks } from "./engine.ts";
export { headOf } from "./head.ts";
export { type LoadedExperiment, loadExperiment, specFor } from "./load_experiment.ts";
export { builtInRegistry, loadRegistry } from "./load_plugins.ts";
export { localEngine } from "./local/engine.ts";
export { briefingOf } from "./local/prepare.ts";
export { findModule } from "./modules.ts";
export * from "./on_demand.ts";
export { predictFile } from "./predict_file.ts";
export { readerSettings } from "./reader_settings.ts";
export type { PluginDescription } from "./reference/describe_plugins.ts";
export { reportOf } from "./report.ts";
export { resultOf } from "./run.ts";
export { readModel } from "./saved_model.ts";
export { choosePipeline } from "./train.ts";
export { VERSION } from "./version.ts";
