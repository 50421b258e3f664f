/**
 * The native kernel, for the programs that control permissions.
 *
 * @module
 */

/** Opens the native kernel on this thread if it can be, then revokes the thread's FFI permission. */
export function sealNativeCode(): void {
  Deno.permissions.revokeSync({ name: "ffi" });
}

/** Which kernel training uses. */
export function kernelDescription(): string {
  return "WebAssembly SIMD";
}
