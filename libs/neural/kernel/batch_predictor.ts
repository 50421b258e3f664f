import { rowRange, type VectorColumn } from "@perspec/table";
import { inputReader } from "../inputs/encoded_reader.ts";
import { type EntryColumn, entryColumns } from "../inputs/entry_columns.ts";
import { FeatureReader, type RowReader } from "../inputs/row_reader.ts";
import { Arena, ArenaFull } from "./arena.ts";
import { type Address, type Kernel, loadKernel } from "./kernel.ts";
import { layoutOf, packWeights } from "./layout.ts";
import { RunWriter } from "./run_writer.ts";
import { createWorkspace } from "./workspace.ts";
import type { MlpState } from "../mlp/state.ts";

/** Once the loaded models take this much, they are dropped to free memory for the next. */
const MAX_LOADED_BYTES = 2 ** 24;
/** Capacity for a tile's entries, beyond those of one full row. */
const TILE_ENTRIES = 2 ** 13;

/**
 * A model in the kernel's memory. It always runs in f64 on the plain build, and takes each row's
 * inputs as entries in ascending order. So a row's probabilities have the same bits in any batch,
 * however it is stored, on any machine.
 */
class Predictor {
  private readonly reader: RowReader;
  private readonly runs: RunWriter;
  private readonly workspace: Address;
  private readonly members: Address[];
  private readonly sums: Float64Array;
  private readonly classCount: number;
  /** A one for each row of a tile. */
  private readonly ones: Uint32Array;

  constructor(arena: Arena, private readonly kernel: Kernel, state: MlpState, width: number) {
    const { layers, activation, encoding } = state;
    const layout = layoutOf(layers, 0, "f64");
    this.reader = inputReader(width, encoding);
    this.classCount = layers.at(-1)!;
    this.ones = new Uint32Array(layout.tileRows).fill(1);
    this.runs = new RunWriter(arena, layout, layout.tileRows, layers[0] + TILE_ENTRIES);
    const options = { activation, gatheredInputs: 0, runs: this.runs.address };
    this.workspace = createWorkspace(arena, layout, options);
    this.sums = arena.array(Float64Array, layout.tileRows * this.classCount);
    this.members = state.members.map((flat) => {
      const weights = arena.array(Float64Array, layout.size);
      packWeights(layout, flat, weights);
      return weights.byteOffset;
    });
  }

  predict(features: VectorColumn): Float64Array {
    const probabilities = new Float64Array(features.rows * this.classCount);
    this.kernel.useWorkspace(this.workspace);
    const columns = this.reader instanceof FeatureReader &&
      entryColumns(features, TILE_ENTRIES / this.ones.length - 1);
    for (let first = 0; first < features.rows;) {
      const rows = columns
        ? this.packColumns(columns, first, features.rows)
        : this.packRows(features, first);
      this.score(rows, probabilities, first * this.classCount);
      first += rows;
    }
    return probabilities;
  }

  // These two write as many rows as fit in a tile, from `first` on, and return how many.

  private packColumns(columns: readonly EntryColumn[], first: number, end: number): number {
    const rows = rowRange(first, Math.min(first + this.ones.length, end));
    this.runs.writeAll(columns, rows, this.ones);
    return rows.length;
  }

  private packRows(features: VectorColumn, first: number): number {
    const { reader, runs, reader: { inputs, values } } = this;
    runs.clear();
    let row = first;
    for (; row < features.rows; row++) {
      const found = reader.read(features, row);
      if (!runs.hasCapacity(found)) break;
      runs.write(1, inputs, values, found);
    }
    return row - first;
  }

  /** Writes the members' mean for the rows of the tile, from `out[at]` on. */
  private score(rows: number, out: Float64Array, at: number): void {
    const { members, sums } = this;
    for (const weights of members) this.kernel.predict(weights, rows, sums.byteOffset);
    const count = rows * this.classCount;
    out.set(sums.subarray(0, count), at);
    sums.fill(0);
    if (members.length > 1) { for (let i = at; i < at + count; i++) out[i] /= members.length; }
  }
}

/** This thread's loaded models. */
let cache: { arena: Arena; kernel: Kernel } | undefined;
let loaded = new WeakMap<MlpState, Predictor>();

function newCache(needed: number): NonNullable<typeof cache> {
  const arena = new Arena(needed);
  loaded = new WeakMap();
  return { arena, kernel: loadKernel(arena.memory, "f64", "plain") };
}

function load(state: MlpState, width: number): Predictor {
  cache ??= newCache(0);
  if (cache.arena.size > MAX_LOADED_BYTES) {
    cache.arena.clear();
    loaded = new WeakMap();
  }
  try {
    const predictor = new Predictor(cache.arena, cache.kernel, state, width);
    loaded.set(state, predictor);
    return predictor;
  } catch (error) {
    if (!(error instanceof ArenaFull)) throw error;
    cache = newCache(error.needed);
    return load(state, width);
  }
}

/** The mean of the members' probabilities. A state is loaded once, so later calls are cheap. */
export function predictBatch(features: VectorColumn, state: MlpState): Float64Array {
  return (loaded.get(state) ?? load(state, features.width)).predict(features);
}
