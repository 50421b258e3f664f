/**
 * Perspec's public API: describe an experiment, run it, train and use a model, write plugins.
 *
 * @module
 */
export { defineExperiment, type Experiment } from "./experiment.ts";
export { check, run, type RunOptions } from "./run.ts";
export { train, type TrainOptions } from "./train.ts";
export { loadModel, type Prediction, type SavedModel } from "./load_model.ts";
export type { Result } from "@perspec/evaluation";
export type { Progress } from "@perspec/runner";

export { z } from "zod";
export {
  checkStage,
  columnOption,
  columnsOption,
  defineMetric,
  defineModel,
  defineReader,
  defineStage,
  type Label,
  type Plugin,
} from "@perspec/plugin";
export { type Problem, UserError } from "@perspec/diagnostics";
export {
  booleanColumn,
  type Column,
  denseColumn,
  denseRow,
  type Field,
  numberColumn,
  type Schema,
  Table,
  textColumn,
  toMatrix,
  withFields,
} from "@perspec/table";
