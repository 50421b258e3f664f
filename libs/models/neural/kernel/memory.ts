/**
 * The shared WebAssembly memory that every kernel of a thread uses, without the network's kernel.
 *
 * @module
 */
export { Arena, withArena } from "./arena.ts";
export { instantiate } from "./instantiate.ts";
export type { Address } from "./kernel.ts";
export { MEMORY_LIMIT } from "./limits.ts";
