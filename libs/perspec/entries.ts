/** A module beside this one: its source in a checkout, its bundle in the package. */
function entry(source: string, bundle: string): URL {
  return new URL(import.meta.url.endsWith(".ts") ? source : bundle, import.meta.url);
}

/** What `"perspec"` stands for. */
export const PUBLIC_ENTRY: URL = entry("mod.ts", "perspec.js");

/** What worker threads run. */
export const WORKER_ENTRY: URL = entry("worker.ts", "worker.js");
