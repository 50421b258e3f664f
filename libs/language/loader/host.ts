import type { PluginKind, Registry } from "@perspec/plugin";

export type PluginNames = { readonly [Kind in PluginKind]?: readonly string[] | "all" };

/** What loading needs from the program that it is part of. */
export interface Host {
  readonly version: string;
  /** Without `wanted`, all of them. */
  builtIns(wanted?: PluginNames): Promise<Registry>;
  /** The module that `"perspec"` stands for in a plugin from npm. */
  readonly publicEntry: URL;
  /** The module that worker threads run. */
  readonly workerEntry: URL;
  /** Awaited before any of the user's modules is imported. */
  beforeUserCode?(): Promise<void>;
}
