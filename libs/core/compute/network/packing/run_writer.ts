import type { Address, Arena } from "../../wasm/arena.ts";
import type { NetworkLayout, Reals } from "../layout.ts";
import { fieldOffsets, RECORDS } from "../records.ts";

const RUN = fieldOffsets("Run");
const RUN_WORDS = RECORDS.Run.length;

/** Writes runs of rows and their sparse entries. It checks each input, since native code does not. */
export class RunWriter {
  private readonly runs: Uint32Array;
  /** Two views of the entries. Each is as wide as two numbers: its matrix row, then its value. */
  private readonly values: Reals;
  private readonly words: Uint32Array;
  private readonly entryWords: number;
  private readonly entriesAddress: Address;
  private readonly inputCount: number;
  private runCount = 0;
  private entryCount = 0;
  /** Where the first run is. */
  readonly address: Address;

  /** `entries` need not count the bias, which every run gets. */
  constructor(
    arena: Arena,
    { Real, realBytes, matrices }: NetworkLayout,
    runs: number,
    entries: number,
  ) {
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
    this.inputCount = matrices[0].inputs;
  }

  /** Writes a run with the bias and the first `count` of these inputs. */
  write(rows: number, inputs: Uint32Array, inputValues: Float64Array, count: number): void {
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
    runs[run + RUN.firstEntry] = this.entriesAddress + 4 * entryWords * first;
    runs[run + RUN.endEntry] = this.entriesAddress + 4 * entryWords * this.entryCount;
    runs[run + RUN.rows] = rows;
  }

  /** Whether one more run with this many inputs would fit. */
  hasCapacity(count: number): boolean {
    return this.runCount * RUN_WORDS < this.runs.length &&
      2 * (this.entryCount + count + 1) <= this.values.length;
  }

  clear(): void {
    this.runCount = this.entryCount = 0;
  }
}
