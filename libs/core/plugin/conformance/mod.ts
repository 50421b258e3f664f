/**
 * The kits that test a plugin against its contract.
 *
 * @module
 */
export * from "./check_model.ts";
export * from "./check_stage.ts";
