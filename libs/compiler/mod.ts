/**
 * Checks an experiment against a registry of plugins and turns it into a `Plan`. `resolve` does all
 * that needs no data; `compile` does the rest from a profile of the data, and reports every mistake.
 *
 * @module
 */
export { classesOf } from "./classes.ts";
export { compile, type Compiled, type Measure, withWarnings } from "./compile.ts";
export type { Draft, DraftCall, DraftPipeline } from "./draft.ts";
export { optionsOf, soleRequiredOption } from "./options/host_options.ts";
export { locateProblem } from "./locate_problem.ts";
export type * from "./plan.ts";
export { type DataProfile, profileOf } from "./profile.ts";
export { resolve } from "./resolve/resolve.ts";
export { SETTINGS } from "./resolve/settings.ts";
export { checkTestColumns } from "./test_columns.ts";
export { usedFields } from "./used_fields.ts";
