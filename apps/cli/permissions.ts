/**
 * Gives up what plugins must not have, before any is loaded; workers inherit the loss. Only the
 * Spark engine, which loads no plugins, keeps the right to start a process.
 */
export function limitPermissions(startsSpark: boolean): void {
  Deno.permissions.revokeSync({ name: "net" });
  Deno.permissions.revokeSync({ name: "ffi" });
  if (!startsSpark) Deno.permissions.revokeSync({ name: "run" });
}
