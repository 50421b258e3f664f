/**
 * The built-in stages, which follow Spark ML's rules, and the state that each one learns.
 *
 * @module
 */
export { assemble } from "./assemble.ts";
export type { Category } from "./categories/count.ts";
export type { HandleInvalid } from "./categories/options.ts";
export { drop } from "./drop.ts";
export { dropMissing } from "./drop_missing.ts";
export { impute, type ImputeState } from "./impute.ts";
export { index, type IndexState } from "./index.ts";
export { oneHot, type OneHotState } from "./one_hot.ts";
export { pca, type PcaState } from "./pca.ts";
export { targetOf } from "./per_column.ts";
export { select } from "./select.ts";
export { stages } from "./stages.ts";
export { standardScale, type StandardScaleState } from "./standard_scale.ts";
