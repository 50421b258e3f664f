import { type Capacity, NumberStore } from "../columns/number_store.ts";
import type { Text } from "./text.ts";
import type { Window } from "./windows.ts";

/** How much of a text that cannot be read again is kept, to point into. */
const KEPT_BYTES = 2 ** 24;

/** The rows of one call to `add`. Within it, each row is stored as its step from the one before. */
interface Run {
  readonly row: number;
  readonly offset: number;
  readonly line: number;
  /** Where the run's last row has surely ended. */
  readonly end: number;
  readonly lineSteps?: Uint32Array;
  readonly bytes?: Uint8Array;
}

/** Where each row of a text starts, in two bytes a row. */
export class RowIndex {
  private readonly runs: Run[] = [];
  private readonly steps: NumberStore;
  private kept = 0;

  constructor(private readonly text: Text, capacity: Capacity) {
    this.steps = new NumberStore({ rows: capacity.rows, shared: false });
  }

  get rows(): number {
    return this.steps.length;
  }

  /** Records rows by where in the window they start and their lines. They all end by `end`. */
  add(window: Window, starts: Int32Array, lines: Float64Array, count: number, end: number): void {
    if (count === 0) return;
    const steps = new Int32Array(count);
    let longest = 0;
    for (let i = 1; i < count; i++) longest |= steps[i] = starts[i] - starts[i - 1];
    const consecutive = lines[count - 1] - lines[0] === count - 1;
    const keep = this.kept < KEPT_BYTES && !this.text.bytesAt?.(0, 0);
    if (keep) this.kept += end - starts[0];
    this.runs.push({
      row: this.rows,
      offset: window.offset + starts[0],
      line: lines[0],
      end: window.offset + end,
      lineSteps: consecutive
        ? undefined
        : Uint32Array.from(lines.subarray(0, count), (line) => line - lines[0]),
      bytes: keep ? window.bytes.slice(starts[0], end) : undefined,
    });
    this.steps.append(longest < 2 ** 15 ? new Int16Array(steps) : steps);
  }

  /** A row's line and, where they can be had, the bytes from its start to at least its end. */
  find(row: number): { line?: number; bytes?: Uint8Array } {
    const run = row < this.rows ? this.runs.findLast((run) => run.row <= row) : undefined;
    if (!run) return {};
    const steps = this.steps.values;
    let within = 0;
    for (let i = run.row + 1; i <= row; i++) within += steps[i];
    const length = steps[row + 1] || run.end - run.offset - within;
    return {
      line: run.line + (run.lineSteps?.[row - run.row] ?? row - run.row),
      bytes: run.bytes?.subarray(within, within + length) ??
        this.text.bytesAt?.(run.offset + within, length),
    };
  }

  /** How many rows start at or before this offset. */
  rowsUpTo(offset: number): number {
    const run = this.runs.findLast((run) => run.offset <= offset);
    if (!run) return 0;
    const steps = this.steps.values;
    let row = run.row + 1;
    for (let at = run.offset; steps[row] > 0 && (at += steps[row]) <= offset;) row++;
    return row;
  }
}
