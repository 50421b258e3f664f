/**
 * Dates and times as Spark SQL reads and writes them, in milliseconds since 1970, UTC.
 *
 * @module
 */
export { parseDate, parseTimestamp } from "./iso.ts";
export { dateParser } from "./pattern.ts";
