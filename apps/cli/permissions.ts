import { sealNativeCode } from "@perspec/compute/native";

/** Opens the native kernel, and gives up the right to load any other native code on this thread. */
export function revokeNativeCode(): void {
  sealNativeCode();
}

/**
 * Revokes the permissions that plugins must not have, here and in workers started later. Only the
 * Spark engine, which loads no plugins, keeps the right to start a process. A command that trains
 * calls `revokeNativeCode` itself, once its workers have opened the native kernel.
 */
export function limitPermissions(startsSpark: boolean, trains = false): void {
  Deno.permissions.revokeSync({ name: "net" });
  if (!trains) revokeNativeCode();
  if (!startsSpark) Deno.permissions.revokeSync({ name: "run" });
}
