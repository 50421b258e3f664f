/**
 * Reads an experiment from YAML, JSON or a program's object into a `Spec`: plain values that
 * remember where, and how, they were written.
 *
 * @module
 */
export { withSetting } from "./edit.ts";
export { childOf, isMapping, type Node, valueOf } from "./node.ts";
export { withOverrides } from "./overrides.ts";
export { pluginsOf } from "./plugins_of.ts";
export { parseSpec, readSpec } from "./read_spec.ts";
export type { Spec } from "./spec.ts";
export { specOf, specOfModule } from "./spec_of.ts";
