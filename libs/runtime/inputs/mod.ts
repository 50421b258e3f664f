/**
 * What a model knows of its raw columns, and how new rows compare with that.
 *
 * @module
 */
export { checkInputs } from "./input_monitor.ts";
export { modelInput, withoutUnusedTexts } from "./model_input.ts";
