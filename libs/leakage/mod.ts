/**
 * Detects data leakage, which makes a score too good.
 *
 * @module
 */
export {};
