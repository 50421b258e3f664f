import { grouped, quoted, UserError } from "@perspec/diagnostics";
import type { ModelOutput } from "@perspec/plugin";
import type { VectorColumn } from "@perspec/table";
import { inputReader } from "../inputs/encoded_reader.ts";
import type { RowReader } from "../inputs/row_reader.ts";
import { Arena, ArenaFull } from "../kernel/arena.ts";
import { type Address, type Kernel, loadKernel } from "../kernel/kernel.ts";
import { layoutOf, packWeights } from "../kernel/layout.ts";
import { RunWriter } from "../kernel/run_writer.ts";
import { createWorkspace } from "../kernel/workspace.ts";
import { ACTIVATIONS, type MlpState, weightCount } from "./state.ts";

/** Once the loaded models take this much, they are dropped to make room for the next. */
const MAX_LOADED_BYTES = 2 ** 24;
/** Room for a tile's entries, beyond those of one full row. */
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
  readonly width: number;

  constructor(arena: Arena, private readonly kernel: Kernel, state: MlpState) {
    const { layers, activation, encoding } = state;
    if (!ACTIVATIONS.includes(activation)) {
      throw new UserError(`The model is damaged: there is no activation ${quoted(activation)}`);
    }
    const layout = layoutOf(layers, 0, "f64");
    this.width = encoding?.centres.length ?? layers[0];
    this.reader = inputReader(this.width, encoding);
    const fits = (weights: Float64Array): boolean => weights.length === weightCount(layers);
    if (this.reader.width !== layers[0] || !state.members.length || !state.members.every(fits)) {
      throw new UserError(
        `The model is damaged: its weights do not fit layers ${layers.join("-")}`,
      );
    }
    this.classCount = layers.at(-1)!;
    this.runs = new RunWriter(arena, layout, layout.tileRows, layers[0] + TILE_ENTRIES);
    const needs = { activation, gatheredInputs: 0, runs: this.runs.address };
    this.workspace = createWorkspace(arena, layout, needs);
    this.sums = arena.array(Float64Array, layout.tileRows * this.classCount);
    this.members = state.members.map((flat) => {
      const weights = arena.array(Float64Array, layout.size);
      packWeights(layout, flat, weights);
      return weights.byteOffset;
    });
  }

  predict(features: VectorColumn): Float64Array {
    const { reader, runs, classCount } = this;
    const probabilities = new Float64Array(features.rows * classCount);
    this.kernel.useWorkspace(this.workspace);
    runs.clear();
    let first = 0;
    for (let row = 0; row < features.rows; row++) {
      const found = reader.read(features, row);
      if (!runs.hasCapacity(found)) {
        this.score(row - first, probabilities, first * classCount);
        first = row;
      }
      runs.start();
      for (let k = 0; k < found; k++) runs.add(reader.inputs[k] + 1, reader.values[k]);
    }
    if (features.rows > 0) this.score(features.rows - first, probabilities, first * classCount);
    return probabilities;
  }

  /** Writes the members' mean for the rows that are waiting, from `out[at]` on. */
  private score(rows: number, out: Float64Array, at: number): void {
    const { members, sums } = this;
    for (const weights of members) this.kernel.predict(weights, rows, sums.byteOffset);
    for (let i = 0; i < rows * this.classCount; i++) {
      out[at + i] = sums[i] / members.length;
      sums[i] = 0;
    }
    this.runs.clear();
  }
}

/** This thread's loaded models. */
let shelf: { arena: Arena; kernel: Kernel } | undefined;
let loaded = new WeakMap<MlpState, Predictor>();

function newShelf(needed: number): NonNullable<typeof shelf> {
  const arena = new Arena(needed);
  loaded = new WeakMap();
  return { arena, kernel: loadKernel(arena.memory, "f64", "plain") };
}

function load(state: MlpState): Predictor {
  shelf ??= newShelf(0);
  if (shelf.arena.size > MAX_LOADED_BYTES) {
    shelf.arena.clear();
    loaded = new WeakMap();
  }
  try {
    const predictor = new Predictor(shelf.arena, shelf.kernel, state);
    loaded.set(state, predictor);
    return predictor;
  } catch (error) {
    if (!(error instanceof ArenaFull)) throw error;
    shelf = newShelf(error.needed);
    return load(state);
  }
}

/** Each row's probabilities. A state is loaded once, so later calls with it are cheap. */
export function predictMlp(features: VectorColumn, state: MlpState): ModelOutput {
  const predictor = loaded.get(state) ?? load(state);
  if (features.width !== predictor.width) {
    throw new UserError({
      message: `The model takes ${grouped(predictor.width)} features, but these rows have ` +
        grouped(features.width),
      hint: "Give it rows with the columns that it was trained on.",
    });
  }
  const probabilities = predictor.predict(features);
  if (probabilities.includes(NaN)) {
    throw new UserError({
      message: "A row's features are too large for the network to give finite numbers",
      hint: "Correct or remove the values that are far outside those of the training rows.",
    });
  }
  return { probabilities };
}
