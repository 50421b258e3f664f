/** A WebAssembly memory is counted in pages of this size. */
export const PAGE_BYTES = 2 ** 16;

/** All that 32-bit addresses reach, less a page so that no end address wraps to 0. */
export const MEMORY_LIMIT = 2 ** 32 - PAGE_BYTES;
