/**
 * Parsing, formatting and arithmetic of dates. A time is a number of milliseconds since 1970 in
 * UTC, with a fraction for microseconds. NaN is no time.
 *
 * @module
 */
export * from "./calendar.ts";
export { DATE_ORDERS, type DateOrder } from "./common_spellings.ts";
export { formatDate, formatTimestamp, trimControls } from "./iso.ts";
export { dateParser, type DateParserOptions, MAX_TIMESTAMP } from "./parse.ts";
export { dateFormatter, hasTwoDigitYear } from "./pattern.ts";
export * from "./two_digit_years.ts";
