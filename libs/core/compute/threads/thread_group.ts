/**
 * Shares the parts of a task among the threads that are lent to a fit. Each part has its own
 * result, so the outcome does not depend on which thread runs which part.
 *
 * @module
 */
import { sharedArray } from "@perspec/table";

export const MAX_PARTS = 4096;

/** The members of a model's `FitContext` that lend it threads. */
export interface LentThreads {
  readonly threads: number;
  shareWork(job: unknown): void;
}

/** Runs part `part` of `parts`. It takes up to 9 more numbers; all else must be in shared memory. */
export type Task<Args extends number[] = never, Result = number | void> = (
  part: number,
  parts: number,
  ...args: Args
) => Result;

type TaskArguments<T> = T extends Task<infer Args> ? Args : never;
type AnyTask = Task<number[]>;

/** What another thread needs to join a group. It survives a structured clone. */
export interface ThreadGroupHandle {
  readonly threads: number;
  readonly taskNames: readonly string[];
  readonly signals: Int32Array;
  /** The arguments of the task that is running. */
  readonly args: Float64Array;
  /** The result of each of its parts. */
  readonly results: Float64Array;
}

// The words of `signals`. The first two count parts, and the next two count threads.
const [UNCLAIMED, UNFINISHED, SLEEPERS, JOINED, TASK, PARTS] = [0, 1, 2, 3, 4, 5];
/** What UNCLAIMED becomes when the group closes, and UNFINISHED when a worker fails. */
const CLOSED = -1;

const MAX_ARGUMENTS = 9;
/** Waking a thread takes longer than most gaps between tasks, so it polls this often first. */
const SPINS = 20_000;

function awaitChange(signals: Int32Array, word: number, seen: number): void {
  for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(signals, word) !== seen) return;
  Atomics.add(signals, SLEEPERS, 1);
  Atomics.wait(signals, word, seen);
  Atomics.sub(signals, SLEEPERS, 1);
}

function notify(signals: Int32Array, word: number): void {
  if (Atomics.load(signals, SLEEPERS) > 0) Atomics.notify(signals, word);
}

function taskList({ taskNames }: ThreadGroupHandle, tasks: object): AnyTask[] {
  return taskNames.map((name) => (tasks as Record<string, AnyTask>)[name]);
}

/** Claims and runs parts, in ascending order, until none is left. Returns UNCLAIMED as last seen. */
function runParts(
  { signals, args: a, results }: ThreadGroupHandle,
  tasks: readonly AnyTask[],
): number {
  for (;;) {
    const left = Atomics.load(signals, UNCLAIMED);
    if (left <= 0) return left;
    if (Atomics.compareExchange(signals, UNCLAIMED, left, left - 1) !== left) continue;
    // The task cannot end before this part does, so its arguments cannot change.
    const part = signals[PARTS] - left;
    const task = tasks[signals[TASK]];
    const result = task(part, signals[PARTS], a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8]);
    results[part] = result ?? 0;
    if (Atomics.sub(signals, UNFINISHED, 1) === 1) notify(signals, UNFINISHED);
  }
}

/** The side of the thread that owns the fit. Its index among the threads is 0. */
export class ThreadGroup<Tasks extends Record<keyof Tasks, Task>> {
  private readonly handle: ThreadGroupHandle;
  private readonly list: readonly AnyTask[];
  private isOffered: boolean;

  /**
   * `tasks` is a plain object of functions. `shareWork` is called when the first task of several
   * parts runs, which in a small fit is never.
   */
  constructor(
    tasks: Tasks,
    threads: number,
    private readonly shareWork: (handle: ThreadGroupHandle) => void,
  ) {
    this.isOffered = threads <= 1;
    this.handle = {
      threads,
      taskNames: Object.keys(tasks),
      signals: sharedArray(Int32Array, PARTS + 1),
      args: sharedArray(Float64Array, MAX_ARGUMENTS),
      results: sharedArray(Float64Array, MAX_PARTS),
    };
    this.list = taskList(this.handle, tasks);
  }

  /** Runs a task in this many parts, and returns the sum of their results, taken in order. */
  run<Name extends keyof Tasks & string>(
    name: Name,
    parts: number,
    ...args: TaskArguments<Tasks[Name]>
  ): number {
    const { signals, results, taskNames } = this.handle;
    const task = taskNames.indexOf(name);
    if (parts === 1) return this.list[task](0, 1, ...args) ?? 0;
    if (parts > MAX_PARTS) throw new RangeError(`A task has ${parts} parts, over ${MAX_PARTS}`);
    if (!this.isOffered) this.shareWork(this.handle);
    this.isOffered = true;
    this.handle.args.set(args);
    signals[TASK] = task;
    signals[PARTS] = parts;
    Atomics.add(signals, UNFINISHED, parts);
    Atomics.store(signals, UNCLAIMED, parts);
    notify(signals, UNCLAIMED);
    runParts(this.handle, this.list);
    for (let left; (left = Atomics.load(signals, UNFINISHED)) !== 0;) {
      if (left <= CLOSED) throw new Error("A worker thread of this fit failed");
      awaitChange(signals, UNFINISHED, left);
    }
    let sum = 0;
    for (let part = 0; part < parts; part++) sum += results[part];
    return sum;
  }

  /** Releases the workers, and any that join later. Call it in a `finally`. */
  close(): void {
    Atomics.store(this.handle.signals, UNCLAIMED, CLOSED);
    notify(this.handle.signals, UNCLAIMED);
  }
}

/**
 * A worker's side. `createTasks` gets its index, from 1 to `threads - 1`, to pick its own buffers
 * by. This returns when the group closes, or at once if the group is full.
 */
export function joinThreadGroup(
  handle: ThreadGroupHandle,
  createTasks: (thread: number) => object,
): void {
  const { signals, threads } = handle;
  const thread = Atomics.add(signals, JOINED, 1) + 1;
  if (thread >= threads || Atomics.load(signals, UNCLAIMED) === CLOSED) return;
  const tasks = taskList(handle, createTasks(thread));
  try {
    while (runParts(handle, tasks) !== CLOSED) awaitChange(signals, UNCLAIMED, 0);
  } catch (error) {
    Atomics.store(signals, UNFINISHED, CLOSED);
    notify(signals, UNFINISHED);
    throw error;
  }
}
