// The rare work that is left to kernel/kernel.ts.

/** Fills in one entry of `WIDE_POWERS`. */
export declare function workOutPower(power: i32): void;

/** The unsigned number between these positions in the text; NaN for anything else, or bare digits. */
export declare function parseSlowly(start: i32, end: i32, decimalMark: i32): f64;
