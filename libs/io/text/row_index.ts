import { type Capacity, NumberStore } from "../columns/number_store.ts";
import type { Utf8Text } from "./text.ts";
import type { TextWindow } from "./windows.ts";

/** Bytes of piped or converted input that are kept, so that errors can give a line and column. */
const KEPT_BYTES = 2 ** 24;

/** The rows of one call to `add`. Each row's start is stored as its distance from the previous row's. */
interface RowBlock {
  readonly row: number;
  readonly offset: number;
  readonly line: number;
  /** An offset at or after the end of the block's last row. */
  readonly end: number;
  readonly lineSteps?: Uint32Array;
  readonly bytes?: Uint8Array;
}

/** Where each row of a text starts, in two bytes a row. */
export class RowIndex {
  private readonly blocks: RowBlock[] = [];
  private readonly steps: NumberStore;
  private kept = 0;

  constructor(private readonly text: Utf8Text, capacity: Capacity) {
    this.steps = new NumberStore({ rows: capacity.rows, shared: false });
  }

  get rows(): number {
    return this.steps.length;
  }

  /** Records rows by where in the window they start and their lines. They all end by `end`. */
  add(
    window: TextWindow,
    starts: Int32Array,
    lines: Float64Array,
    count: number,
    end: number,
  ): void {
    if (count === 0) return;
    const steps = new Int32Array(count);
    let longest = 0;
    for (let i = 1; i < count; i++) longest |= steps[i] = starts[i] - starts[i - 1];
    const consecutive = lines[count - 1] - lines[0] === count - 1;
    const keep = this.kept < KEPT_BYTES && !this.text.bytesAt?.(0, 0);
    if (keep) this.kept += end - starts[0];
    this.blocks.push({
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

  /** A row's line and, if they are available, the bytes from its start to at least its end. */
  find(row: number): { line?: number; bytes?: Uint8Array } {
    const block = row < this.rows ? this.blocks.findLast((block) => block.row <= row) : undefined;
    if (!block) return {};
    const steps = this.steps.values;
    let within = 0;
    for (let i = block.row + 1; i <= row; i++) within += steps[i];
    const length = steps[row + 1] || block.end - block.offset - within;
    return {
      line: block.line + (block.lineSteps?.[row - block.row] ?? row - block.row),
      bytes: block.bytes?.subarray(within, within + length) ??
        this.text.bytesAt?.(block.offset + within, length),
    };
  }

  /** How many rows start at or before this offset. */
  rowsUpTo(offset: number): number {
    const block = this.blocks.findLast((block) => block.offset <= offset);
    if (!block) return 0;
    const steps = this.steps.values;
    let row = block.row + 1;
    for (let at = block.offset; steps[row] > 0 && (at += steps[row]) <= offset;) row++;
    return row;
  }
}
