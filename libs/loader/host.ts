import type { Registry } from "@perspec/plugin";

/** What loading needs from the program that it is part of. */
export interface Host {
  readonly version: string;
  builtIns(): Promise<Registry>;
  /** The module that `"perspec"` stands for in a plugin from npm. */
  readonly publicEntry: URL;
  /** The module that worker threads run. */
  readonly workerEntry: URL;
  /** Awaited before any of the user's modules is imported. */
  beforeUserCode?(): Promise<void>;
}
