/**
 * What a run needs to read its files, without the rest of the library, so that it starts sooner.
 *
 * @module
 */
export { amountColumns } from "./columns/amount_notes.ts";
export { readData, sourceFiles } from "./read_data.ts";
export { readers } from "./readers.ts";
