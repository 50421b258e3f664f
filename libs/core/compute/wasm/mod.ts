/**
 * Loads WebAssembly kernels, and allocates the shared memory that they work in.
 *
 * @module
 */
export * from "./arena.ts";
export * from "./instantiate.ts";
