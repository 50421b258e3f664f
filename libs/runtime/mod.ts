/**
 * The model file, and predicting from it. It uses no threads and no file system, and runs in a
 * browser.
 *
 * @module
 */
export { BatchScorer } from "./batch_scorer.ts";
export { bindModel, type BoundModel, type PluginSource } from "./bind_model.ts";
export { builtInPredictor } from "./built_in_predictor.ts";
export { readFeatures } from "./features.ts";
export { checkInputs } from "./inputs/input_monitor.ts";
export { MAX_TEXTS, modelInput, withoutUnusedTexts } from "./inputs/model_input.ts";
export type { Row } from "./inputs/row_table.ts";
export { type LoadedModel, type Prediction, toLoadedModel } from "./loaded_model.ts";
export { decodeModel, encodeModel } from "./model_file.ts";
export { modelContent, type ModelSource } from "./model_source.ts";
export { predictRows } from "./predict_rows.ts";
export { type Predictions, Predictor } from "./predictor.ts";
export type * from "./trained_model.ts";
export { predictTogether } from "./predict_together.ts";
