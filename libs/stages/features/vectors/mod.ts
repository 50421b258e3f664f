/**
 * Passes over vector columns that models need too. It imports no stage.
 *
 * @module
 */
export { computeMoments, type Moments } from "./moments.ts";
export { RowEntries } from "./row_entries.ts";
