import type { Arena } from "./arena.ts";
import type { Address } from "./kernel.ts";
import type { Layout } from "./layout.ts";
import { RECORDS } from "./records.ts";

const RUN_WORDS = RECORDS.Run.length;
const BIAS_ROW = 0;

/** Writes runs of rows, and the sparse entries that each run's rows share. Native code trusts them. */
export class RunWriter {
  private readonly runs: Uint32Array;
  private readonly entries: DataView;
  private readonly isSingle: boolean;
  private readonly lastRow: number;
  private readonly entryBytes: number;
  private readonly entriesAddress: Address;
  /** The run being written, as an index into `runs`. */
  private run = -RUN_WORDS;
  private end = 0;
  /** Where the first run is. */
  readonly address: Address;

  /** `entries` need not count the bias, which every run gets. */
  constructor(arena: Arena, { realBytes, matrices }: Layout, runs: number, entries: number) {
    this.lastRow = matrices[0].inputs;
    this.isSingle = realBytes === 4;
    this.entryBytes = 2 * realBytes;
    this.runs = arena.array(Uint32Array, runs * RUN_WORDS);
    this.address = this.runs.byteOffset;
    const bytes = (runs + entries) * this.entryBytes;
    this.entriesAddress = arena.allocate(bytes);
    this.entries = new DataView(arena.memory.buffer, this.entriesAddress, bytes);
  }

  /** Starts a run of this many rows, and returns its address. */
  start(rows: number): Address {
    this.run += RUN_WORDS;
    if (this.run >= this.runs.length) {
      throw new RangeError("There are more runs than were allocated");
    }
    this.runs[this.run] = this.entriesAddress + this.end;
    this.runs[this.run + 2] = rows;
    this.add(BIAS_ROW, 1);
    return this.address + 4 * this.run;
  }

  /** Gives the run an input, by its row in the first layer's matrix. */
  add(row: number, value: number): void {
    if (!(row >= 0 && row <= this.lastRow)) throw new RangeError(`The matrix has no row ${row}`);
    this.entries.setUint32(this.end, row, true);
    if (this.isSingle) this.entries.setFloat32(this.end + 4, value, true);
    else this.entries.setFloat64(this.end + 8, value, true);
    this.end += this.entryBytes;
    this.runs[this.run + 1] = this.entriesAddress + this.end;
  }

  /** Whether one more run with this many entries would fit. */
  hasCapacity(entries: number): boolean {
    return this.run + RUN_WORDS < this.runs.length &&
      this.end + (entries + 1) * this.entryBytes <= this.entries.byteLength;
  }

  clear(): void {
    this.run = -RUN_WORDS;
    this.end = 0;
  }
}
