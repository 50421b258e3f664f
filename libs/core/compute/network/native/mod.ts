/**
 * The native kernel, for the programs that control permissions.
 *
 * @module
 */
import { openLibrary } from "./library.ts";

/** Opens the native kernel on this thread, if it can be. */
export function openNativeCode(): void {
  openLibrary();
}

/** Opens the native kernel on this thread if it can be, then revokes the thread's FFI permission. */
export function sealNativeCode(): void {
  openLibrary();
  globalThis.Deno?.permissions.revokeSync({ name: "ffi" });
}

/** Which kernel training uses, and why if it is the fallback. */
export function kernelDescription(): string {
  const opened = openLibrary();
  return opened.library ? `native ${opened.instructions}` : `WebAssembly SIMD (${opened.reason})`;
}
