import { readdirSync, readFileSync } from "node:fs";

/** A process may end between any two reads, and only Linux has `/proc`. */
function orNothing<T>(read: () => T[]): T[] {
  try {
    return read();
  } catch {
    return [];
  }
}

function withDescendants(pid: string): string[] {
  const children = orNothing(() => readdirSync(`/proc/${pid}/task`)).flatMap((thread) =>
    orNothing(() =>
      readFileSync(`/proc/${pid}/task/${thread}/children`, "utf8").match(/\d+/g) ?? []
    )
  );
  return [pid, ...children.flatMap(withDescendants)];
}

/** Watches a process and its descendants. The returned function gives the sum of their peaks. */
export function watchMemory(pid: number): () => number | undefined {
  const peaks = new Map<string, number>();
  const startedAt = performance.now();
  let timer: ReturnType<typeof setTimeout>;

  function sample(): void {
    for (const member of withDescendants(String(pid))) {
      const [, kibibytes] = orNothing(() =>
        readFileSync(`/proc/${member}/status`, "utf8").match(/VmHWM:\s+(\d+)/) ?? []
      );
      if (kibibytes) peaks.set(member, Number(kibibytes) * 1024);
    }
    // The kernel keeps each peak, so sampling can be rare enough not to disturb the work.
    timer = setTimeout(sample, Math.min(Math.max((performance.now() - startedAt) / 20, 30), 250));
  }

  sample();
  return () => {
    clearTimeout(timer);
    return peaks.size > 0 ? [...peaks.values()].reduce((sum, peak) => sum + peak) : undefined;
  };
}
