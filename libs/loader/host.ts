import type { Registry } from "@perspec/plugin";

/** What loading needs from the program that it is part of. */
export interface Host {
  builtIns(): Promise<Registry>;
  /** The module that `"perspec"` stands for in a plugin from npm. */
  readonly publicEntry: URL;
  /** The module that worker threads run. */
  readonly workerEntry: URL;
}
