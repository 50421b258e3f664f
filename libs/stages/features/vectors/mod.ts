/**
 * Passes over vector columns that models need too. It imports no stage.
 *
 * @module
 */
export { memoize } from "../memoize.ts";
export { type Moments, momentsOf } from "./moments.ts";
export { RowEntries } from "./row_entries.ts";
