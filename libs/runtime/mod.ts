/**
 * The model file, and predicting from it. It uses no threads and no file system.
 *
 * @module
 */
export { featuresOf } from "./features.ts";
export { decodeModel, encodeModel } from "./model_file.ts";
export { predictRows } from "./predict_rows.ts";
export { type Predictions, Predictor } from "./predictor.ts";
export { absentInput, type Row, rowTable } from "./row_table.ts";
export type * from "./trained_model.ts";
export { knownTexts, type Unseen, UnseenTexts, unseenWarning } from "./unseen_texts.ts";
