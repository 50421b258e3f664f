import { join } from "node:path";
import { loadBenchmarks } from "../benchmarks.ts";
import { type Measurement, type Program, runOnce } from "../measure.ts";

/** The name of a benchmark, for its first row, or that and the name of a row. */
export type BenchmarkRow = string | readonly [benchmark: string, row: string];

export interface Comparison {
  /** The median time and memory of each checkout. */
  readonly medians: readonly Measurement[];
  /** The first checkout's time over the second's: the geometric mean over the rounds. */
  readonly ratio: number;
  readonly standardError: number;
}

async function findProgram(checkout: string, row: BenchmarkRow): Promise<Program> {
  const [benchmark, name] = [row].flat();
  const found = (await loadBenchmarks(checkout))[benchmark]?.implementations
    .find((one) => name === undefined || one.name === name);
  if (!found) throw new Error(`${checkout} has no benchmark ${JSON.stringify(row)}`);
  const program = await found.program();
  // Programs that share Deno's code cache evict parts of each other's code.
  return { ...program, env: { ...program.env, DENO_DIR: join(checkout, ".cache/bench/deno") } };
}

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) / 2)];
}

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value) / values.length;
}

/** Times a benchmark in two checkouts. They take turns, so that both meet the same noise. */
export async function compareCheckouts(
  checkouts: readonly [string, string],
  row: BenchmarkRow,
  rounds: number,
): Promise<Comparison> {
  const programs: Program[] = [];
  for (const checkout of checkouts) programs.push(await findProgram(checkout, row));
  // The first run fills the caches.
  for (const program of programs) await runOnce(program);
  const runs: Measurement[][] = [[], []];
  for (let round = 0; round < rounds; round++) {
    for (const side of round % 2 ? [1, 0] : [0, 1]) runs[side].push(await runOnce(programs[side]));
  }
  const logRatios = runs[0].map(({ seconds }, round) => Math.log(seconds / runs[1][round].seconds));
  const logMean = mean(logRatios);
  const variance = mean(logRatios.map((value) => (value - logMean) ** 2)) / (rounds - 1);
  return {
    medians: runs.map((side) => ({
      seconds: median(side.map(({ seconds }) => seconds)),
      bytes: median(side.map(({ bytes = 0 }) => bytes)),
    })),
    ratio: Math.exp(logMean),
    standardError: Math.exp(logMean) * Math.sqrt(variance),
  };
}

/** A comparison on one line, with a name for each checkout. */
export function formatComparison(
  { medians, ratio, standardError }: Comparison,
  names: readonly [string, string],
): string {
  const sides = medians.map(({ seconds, bytes = 0 }, side) =>
    `${names[side]} ${seconds.toPrecision(3)} s, ${Math.round(bytes / 1e6)} MB`
  );
  return `${sides.join("; ")}; ratio ${ratio.toFixed(3)} ± ${standardError.toFixed(3)}`;
}
