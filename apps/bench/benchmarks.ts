import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Benchmark } from "./benchmark.ts";
import { ROOT } from "./paths.ts";

/** The exports of all modules in a folder, by name. */
export async function importFolder<T>(folder: string): Promise<Record<string, T>> {
  const all: Record<string, T> = {};
  for (const file of readdirSync(folder).sort()) {
    Object.assign(all, await import(pathToFileURL(join(folder, file)).href));
  }
  return all;
}

/** The benchmarks of a checkout: every export of a module in its `cases/`. */
export function loadBenchmarks(checkout: string = ROOT): Promise<Record<string, Benchmark>> {
  return importFolder(join(checkout, "apps/bench/cases"));
}
