/** The module that worker threads run: source in a checkout, its bundle in the package. */
export const WORKER_ENTRY: URL = new URL(
  import.meta.url.endsWith(".ts") ? "./worker.ts" : "./worker.js",
  import.meta.url,
);
