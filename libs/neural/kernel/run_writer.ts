import type { EntryColumn, NumberColumn, SlotColumn } from "../inputs/entry_columns.ts";
import type { Arena } from "./arena.ts";
import type { Address } from "./kernel.ts";
import type { Layout, Reals } from "./layout.ts";
import { RECORDS } from "./records.ts";

const RUN_WORDS = RECORDS.Run.length;

/** Writes runs of rows, and the sparse entries that each run's rows share. Native code trusts them. */
export class RunWriter {
  private readonly runs: Uint32Array;
  /** Two views of the entries. Each is as wide as two numbers: its matrix row, then its value. */
  private readonly values: Reals;
  private readonly words: Uint32Array;
  private readonly entryWords: number;
  /** Turns an index into `words` into one into `values`. */
  private readonly wordShift: number;
  private readonly entriesAddress: Address;
  private readonly inputCount: number;
  private runCount = 0;
  private entryCount = 0;
  /** Where the first run is. */
  readonly address: Address;

  /** `entries` need not count the bias, which every run gets. */
  constructor(arena: Arena, { Real, realBytes, matrices }: Layout, runs: number, entries: number) {
    this.runs = arena.array(Uint32Array, runs * RUN_WORDS);
    this.address = this.runs.byteOffset;
    this.values = arena.array(Real, 2 * (runs + entries));
    this.entriesAddress = this.values.byteOffset;
    this.words = new Uint32Array(
      arena.memory.buffer,
      this.entriesAddress,
      this.values.byteLength / 4,
    );
    this.entryWords = realBytes / 2;
    this.wordShift = realBytes === 8 ? 1 : 0;
    this.inputCount = matrices[0].inputs;
  }

  /** Writes a run with the bias and the first `count` of these inputs, and returns its address. */
  write(rows: number, inputs: Uint32Array, inputValues: Float64Array, count: number): Address {
    if (!this.hasCapacity(count)) throw new RangeError("There are more runs than were allocated");
    const { runs, words, values, entryWords, inputCount, entryCount: first } = this;
    words[first * entryWords] = 0;
    values[2 * first + 1] = 1;
    for (let k = 0, entry = first + 1; k < count; k++, entry++) {
      if (inputs[k] >= inputCount) throw new RangeError(`The network has no input ${inputs[k]}`);
      words[entry * entryWords] = inputs[k] + 1;
      values[2 * entry + 1] = inputValues[k];
    }
    this.entryCount += count + 1;
    const run = RUN_WORDS * this.runCount++;
    runs[run] = this.entriesAddress + 4 * entryWords * first;
    runs[run + 1] = this.entriesAddress + 4 * entryWords * this.entryCount;
    runs[run + 2] = rows;
    return this.addressOf(this.runCount - 1);
  }

  /** Replaces the runs. Run `i` has `sizes[i]` rows, with the bias and the entries of row `rows[i]`. */
  writeAll(columns: readonly EntryColumn[], rows: Uint32Array, sizes: Uint32Array): void {
    const stride = columns.length + 1;
    this.runCount = rows.length;
    this.entryCount = rows.length * stride;
    if (this.runCount * RUN_WORDS > this.runs.length || 2 * this.entryCount > this.values.length) {
      throw new RangeError("There are more runs than were allocated");
    }
    this.startRuns(stride, sizes);
    for (const column of columns) {
      if ("slots" in column) this.appendSlots(column, rows);
      else this.appendNumbers(column, rows);
    }
  }

  /** Where the run with this index is. */
  addressOf(run: number): Address {
    return this.address + 4 * RUN_WORDS * run;
  }

  /** Whether one more run with this many inputs would fit. */
  hasCapacity(count: number): boolean {
    return this.runCount * RUN_WORDS < this.runs.length &&
      2 * (this.entryCount + count + 1) <= this.values.length;
  }

  clear(): void {
    this.runCount = this.entryCount = 0;
  }

  private startRuns(stride: number, sizes: Uint32Array): void {
    const { runs, words, values, entryWords, entriesAddress, runCount } = this;
    for (let i = 0, entry = 0; i < runCount; i++, entry += stride) {
      words[entry * entryWords] = 0;
      values[2 * entry + 1] = 1;
      runs[RUN_WORDS * i] = entriesAddress + 4 * entryWords * entry;
      runs[RUN_WORDS * i + 1] = entriesAddress + 4 * entryWords * (entry + 1);
      runs[RUN_WORDS * i + 2] = sizes[i];
    }
  }

  private appendSlots({ slots, matrixRows, values }: SlotColumn, rows: Uint32Array): void {
    for (let i = 0; i < rows.length; i++) {
      const at = slots[rows[i]] + 1;
      this.append(i, matrixRows[at], values[at], matrixRows[at] > 0);
    }
  }

  private appendNumbers(
    { numbers, first, step, matrixRow }: NumberColumn,
    rows: Uint32Array,
  ): void {
    for (let i = 0; i < rows.length; i++) {
      const value = numbers[first + rows[i] * step];
      this.append(i, matrixRow, value, value !== 0);
    }
  }

  /** Writes an entry after a run's last. One that is not kept is written too, which spares a branch. */
  private append(run: number, matrixRow: number, value: number, isKept: boolean): void {
    if (matrixRow > this.inputCount) {
      throw new RangeError(`The network has no input ${matrixRow - 1}`);
    }
    const { runs, entryWords } = this;
    const end = runs[RUN_WORDS * run + 1];
    const word = (end - this.entriesAddress) >>> 2;
    this.words[word] = matrixRow;
    this.values[(word >>> this.wordShift) + 1] = value;
    runs[RUN_WORDS * run + 1] = end + 4 * entryWords * Number(isKept);
  }
}
