/**
 * Shares the parts of a kernel task among whichever threads are there. The parts are fixed by the
 * data, and each has its own result, so who does which changes no bit.
 *
 * @module
 */
import { sharedArray } from "@perspec/table";
import { type Address, type Kernel, loadKernel, type Precision, type Tasks } from "./kernel.ts";

export const MAX_PARTS = 4096;

const TASKS = ["pass", "adamStep", "dot", "combine", "narrow", "sumGradients"] as const;
type ArgumentsOf<T> = T extends (part: number, parts: number, ...args: infer A) => unknown ? A
  : never;

// The words of `signals`. CLAIMS holds the first unclaimed part, and above it the end of them.
const [CLAIMS, UNFINISHED, SLEEPERS, SEATS, TASK, PARTS] = [0, 1, 2, 3, 4, 5];
const END_SHIFT = 16;
const FIRST_MASK = 2 ** END_SHIFT - 1;
/** What CLAIMS becomes when the fit is over, and UNFINISHED falls below when a helper fails. */
const OVER = -1;

const MAX_ARGUMENTS = 9;
/** Waking a thread takes longer than most gaps between tasks, so it looks this often first. */
const SPINS = 20_000;

/** All that a helper needs. It survives a structured clone. */
export interface TeamJob {
  readonly memory: WebAssembly.Memory;
  readonly precision: Precision;
  /** One for each thread that may take part, the leader's first. */
  readonly workspaces: readonly Address[];
  /** Apart from `memory`, which the next fit reuses while a helper may still be on its way. */
  readonly signals: Int32Array;
  /** The task's arguments, then each part's result. */
  readonly numbers: Float64Array;
}

function awaitChange(signals: Int32Array, word: number, seen: number): void {
  for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(signals, word) !== seen) return;
  Atomics.add(signals, SLEEPERS, 1);
  Atomics.wait(signals, word, seen);
  Atomics.sub(signals, SLEEPERS, 1);
}

function announce(signals: Int32Array, word: number): void {
  if (Atomics.load(signals, SLEEPERS) > 0) Atomics.notify(signals, word);
}

/**
 * Does parts until none is unclaimed, and returns CLAIMS as last seen. The leader works from the
 * front and helpers from the back, so that each tends to meet the rows that its cache holds.
 */
function doParts({ signals, numbers: n }: TeamJob, kernel: Kernel, isLeader: boolean): number {
  for (;;) {
    const claims = Atomics.load(signals, CLAIMS);
    const first = claims & FIRST_MASK;
    const end = claims >> END_SHIFT;
    if (first >= end) return claims;
    const rest = isLeader ? claims + 1 : claims - (1 << END_SHIFT);
    if (Atomics.compareExchange(signals, CLAIMS, claims, rest) !== claims) continue;
    // The task cannot end before this part does, so its description holds still.
    const part = isLeader ? first : end - 1;
    const task: (...args: number[]) => number | void = kernel[TASKS[signals[TASK]]];
    const result = task(part, signals[PARTS], n[0], n[1], n[2], n[3], n[4], n[5], n[6], n[7], n[8]);
    n[MAX_ARGUMENTS + part] = result ?? 0;
    if (Atomics.sub(signals, UNFINISHED, 1) === 1) announce(signals, UNFINISHED);
  }
}

/** The leader's side: the thread that runs the fit. */
export class Team {
  private readonly job: TeamJob;
  private readonly kernel: Kernel;
  private wantsHelp: boolean;

  /** `recruit` is called once there is a task to share, which in a small fit is never. */
  constructor(
    memory: WebAssembly.Memory,
    precision: Precision,
    workspaces: readonly Address[],
    private readonly shareWork: (job: TeamJob) => void,
  ) {
    this.wantsHelp = workspaces.length > 1;
    const signals = sharedArray(Int32Array, PARTS + 1);
    const numbers = sharedArray(Float64Array, MAX_ARGUMENTS + MAX_PARTS);
    this.job = { memory, precision, workspaces, signals, numbers };
    this.kernel = loadKernel(memory, precision, "relaxed");
    this.kernel.useWorkspace(workspaces[0]);
  }

  /** Runs a task in this many parts, and returns the sum of their results, taken in order. */
  run<Name extends keyof Tasks>(
    name: Name,
    parts: number,
    ...args: ArgumentsOf<Tasks[Name]>
  ): number {
    const task: (...args: number[]) => number | void = this.kernel[name];
    if (parts === 1) return task(0, 1, ...args) ?? 0;
    if (this.wantsHelp) this.shareWork(this.job);
    this.wantsHelp = false;
    const { signals, numbers } = this.job;
    numbers.set(args);
    signals[TASK] = TASKS.indexOf(name);
    signals[PARTS] = parts;
    Atomics.add(signals, UNFINISHED, parts);
    Atomics.store(signals, CLAIMS, parts << END_SHIFT);
    announce(signals, CLAIMS);
    doParts(this.job, this.kernel, true);
    for (let left; (left = Atomics.load(signals, UNFINISHED)) !== 0;) {
      if (left <= OVER) throw new Error("A thread that was helping with this fit failed");
      awaitChange(signals, UNFINISHED, left);
    }
    let sum = 0;
    for (let part = 0; part < parts; part++) sum += numbers[MAX_ARGUMENTS + part];
    return sum;
  }

  /** Sends the helpers home, and turns away any that come later. */
  dismiss(): void {
    Atomics.store(this.job.signals, CLAIMS, OVER);
    announce(this.job.signals, CLAIMS);
  }
}

/** A helper's side. It returns when the team is dismissed, or at once if every seat is taken. */
export function joinTeam(job: TeamJob): void {
  const { memory, precision, workspaces, signals } = job;
  const seat = Atomics.add(signals, SEATS, 1) + 1;
  if (seat >= workspaces.length || Atomics.load(signals, CLAIMS) === OVER) return;
  const kernel = loadKernel(memory, precision, "relaxed");
  kernel.useWorkspace(workspaces[seat]);
  try {
    for (let claims; (claims = doParts(job, kernel, false)) !== OVER;) {
      awaitChange(signals, CLAIMS, claims);
    }
  } catch (error) {
    Atomics.store(signals, UNFINISHED, OVER);
    announce(signals, UNFINISHED);
    throw error;
  }
}
