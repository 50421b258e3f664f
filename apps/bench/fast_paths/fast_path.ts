import { readFileSync } from "node:fs";
import { join } from "node:path";
import { importFolder } from "../benchmarks.ts";
import type { BenchmarkRow } from "../compare/compare_checkouts.ts";
import { BENCH, ROOT } from "../paths.ts";

/** Code that exists only for speed, and how to do without it. */
export interface FastPath {
  /** The benchmarks in which it should gain. */
  readonly benchmarks: readonly BenchmarkRow[];
  /** The edits that switch it off. Paths are from the root, and each text occurs exactly once. */
  readonly edits: readonly (readonly [path: string, text: string, replacement: string])[];
  /** The library whose kernel has to be compiled again after the edits. */
  readonly kernel?: string;
}

/** Every export of a module in `cases/` is a fast path. */
export function loadFastPaths(): Promise<Record<string, FastPath>> {
  return importFolder(join(BENCH, "fast_paths/cases"));
}

/** The content of each file that the edits change, by its path. */
export function editedFiles({ edits }: FastPath): Map<string, string> {
  const files = new Map<string, string>();
  for (const [path, text, replacement] of edits) {
    const parts = (files.get(path) ?? readFileSync(join(ROOT, path), "utf8")).split(text);
    if (parts.length !== 2) throw new Error(`${path} has ${parts.length - 1} times: ${text}`);
    files.set(path, parts.join(replacement));
  }
  return files;
}

/** The bank experiment without training. A small saving in each run shows best in this one. */
export const FIXED_COST: BenchmarkRow = ["fixedCost", "maxIter: 0"];
