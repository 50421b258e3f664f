import process from "node:process";

const SIGNALS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;

/**
 * On Ctrl-C or a closed terminal, aborts work that has something to clean up, then exits. At all
 * other times no listener is installed, so a signal ends the process at once, however busy it is.
 */
export async function interruptible<T>(
  work: (signal: AbortSignal) => Promise<T>,
  graceMs = 200,
): Promise<T> {
  const controller = new AbortController();
  let status: number | undefined;
  const listeners = Object.entries(SIGNALS).map(([name, code]) => {
    function listener(): void {
      status = code;
      controller.abort();
      setTimeout(() => process.exit(code), graceMs);
    }
    process.on(name, listener);
    return () => process.off(name, listener);
  });
  try {
    return await work(controller.signal);
  } finally {
    if (status !== undefined) process.exit(status);
    for (const remove of listeners) remove();
  }
}
