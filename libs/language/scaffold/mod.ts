/**
 * Writes a first experiment for a data set: what `perspec init` prints.
 *
 * @module
 */
export { starterExperiment, type StarterOptions } from "./starter_experiment.ts";
