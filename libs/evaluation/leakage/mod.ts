/**
 * Checks for scores that are too good: duplicates, label leaks, groups and time order.
 *
 * @module
 */
export { detectLeaks } from "./detect_leaks.ts";
export type { FirstRun, LeakInput } from "./input.ts";
export type { LeakRule } from "./label/label_leak.ts";
