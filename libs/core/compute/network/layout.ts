import { type ArrayType, CACHE_LINE, roundUp } from "../wasm/arena.ts";
import type { Precision } from "./kernel.ts";

export type Reals = Float32Array | Float64Array;

/** A layer's matrix within the kernel's weights, counted in numbers. Its first row is the biases. */
export interface Matrix {
  readonly inputs: number;
  readonly outputs: number;
  readonly start: number;
  /** A row's length: the outputs, and zeros up to a whole vector. */
  readonly stride: number;
}

/** Where the kernel keeps a network's numbers. It depends on the shape alone, not on the machine. */
export interface NetworkLayout {
  readonly precision: Precision;
  readonly Real: ArrayType<Reals>;
  readonly realBytes: number;
  readonly matrices: readonly Matrix[];
  /** How many numbers the weights, or a gradient, take. */
  readonly size: number;
  /** A tile is a block of rows that goes through the network together. */
  readonly tileRows: number;
  /** A line holds one unit's value for each row of a tile. Lines start this many numbers apart. */
  readonly lineLength: number;
}

const VECTOR_BYTES = 16;
/** Up to this many units, a tile's lines are few enough to stay in the first-level cache. */
const NARROW_UNITS = 32;

/** The layout of these layers, when `denseInputs` of the first are held in lines. */
export function layOutNetwork(
  layers: readonly number[],
  denseInputs: number,
  precision: Precision,
): NetworkLayout {
  const Real = precision === "f32" ? Float32Array : Float64Array;
  const realBytes = Real.BYTES_PER_ELEMENT;
  let size = 0;
  const matrices = layers.slice(1).map((outputs, l): Matrix => {
    const stride = roundUp(outputs, VECTOR_BYTES / realBytes);
    const matrix = { inputs: layers[l], outputs, start: size, stride };
    size += roundUp((layers[l] + 1) * stride, CACHE_LINE / realBytes);
    return matrix;
  });
  const units = matrices.reduce((sum, { outputs }) => sum + outputs, denseInputs);
  const isNarrow = units <= NARROW_UNITS;
  const tileRows = isNarrow ? 1024 / realBytes : 64;
  // Lines a power of two apart would all map to the same few cache sets.
  const lineLength = isNarrow ? tileRows : tileRows + CACHE_LINE / realBytes;
  return { precision, Real, realBytes, matrices, size, tileRows, lineLength };
}

/** Pairs each row of Spark's flat weights with the kernel's row for it, where it has one. */
function forEachRow(
  { matrices }: NetworkLayout,
  rowOf: Int32Array | undefined,
  visit: (flatStart: number, kernelStart: number, outputs: number) => void,
): void {
  let offset = 0;
  matrices.forEach((matrix, l) => {
    const { outputs, start, stride } = matrix;
    const rows = l === 0 ? rowOf : undefined;
    for (let i = 0; i < (rows?.length ?? matrix.inputs); i++, offset += outputs) {
      const row = rows ? rows[i] : i + 1;
      if (row > 0) visit(offset, start + row * stride, outputs);
    }
    visit(offset, start, outputs);
    offset += outputs;
  });
}

/** Copies weights from Spark's order to the kernel's. `rowOf` maps the first layer's inputs. */
export function packWeights(
  layout: NetworkLayout,
  flat: Float64Array,
  weights: Reals,
  rowOf?: Int32Array,
): void {
  forEachRow(layout, rowOf, (from, to, outputs) => {
    for (let o = 0; o < outputs; o++) weights[to + o] = flat[from + o];
  });
}

/** The reverse of `packWeights`. It leaves alone the weights of inputs that have no row. */
export function unpackWeights(
  layout: NetworkLayout,
  flat: Float64Array,
  weights: Reals,
  rowOf?: Int32Array,
): void {
  forEachRow(layout, rowOf, (to, from, outputs) => {
    for (let o = 0; o < outputs; o++) flat[to + o] = weights[from + o];
  });
}
