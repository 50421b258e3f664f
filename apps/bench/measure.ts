import { watchMemory } from "./peak_memory.ts";

export interface Program {
  readonly command: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
  /** Lowers the number of runs that the median is taken of. */
  readonly maxRuns?: number;
}

export interface Measurement {
  /** The whole process's, unless the program timed a part of itself. */
  readonly seconds: number;
  readonly bytes?: number;
  readonly accuracy?: number;
  readonly rocAuc?: number;
}

/** A quick program is run up to this often, for as long as this many seconds in all. */
const MAX_RUNS = 9;
const SECONDS_FOR_RERUNS = 20;

/** What a program says of itself: a line `figures {...}`, or a result in JSON. */
function figuresIn(stdout: string, stderr: string): Partial<Measurement> {
  const own = JSON.parse(`${stdout}\n${stderr}`.match(/^figures (.*)$/m)?.[1] ?? "{}");
  const summary = stdout.startsWith("{") ? JSON.parse(stdout).models?.[0].summary : undefined;
  return { accuracy: summary?.accuracy?.mean, rocAuc: summary?.rocAuc?.mean, ...own };
}

/** Runs a program to its end. Its failure is an error that carries its output. */
export async function runOnce({ command: [file, ...args], env }: Program): Promise<Measurement> {
  const startedAt = performance.now();
  const child = new Deno.Command(file, { args, env, stdout: "piped", stderr: "piped" }).spawn();
  const peak = watchMemory(child.pid);
  const output = await child.output();
  const seconds = (performance.now() - startedAt) / 1000;
  const bytes = peak();
  const [stdout, stderr] = [output.stdout, output.stderr].map((b) => new TextDecoder().decode(b));
  if (!output.success) throw new Error(`${file} ${args.join(" ")} failed:\n${stderr.slice(-4000)}`);
  return { seconds, bytes, ...figuresIn(stdout, stderr) };
}

/** The median run. Of two in the middle it is the faster, since the first warms the disk's cache. */
export async function measure(program: Program): Promise<Measurement> {
  const deadline = performance.now() + SECONDS_FOR_RERUNS * 1000;
  const runs: Measurement[] = [];
  do runs.push(await runOnce(program)); while (
    runs.length < (program.maxRuns ?? MAX_RUNS) && performance.now() < deadline
  );
  return runs.sort((a, b) => a.seconds - b.seconds)[Math.floor((runs.length - 1) / 2)];
}
