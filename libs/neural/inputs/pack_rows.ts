import { type Numbers, rowRange, type VectorColumn } from "@perspec/table";
import type { Arena } from "../kernel/arena.ts";
import { type RunRows, writeOneHotRuns } from "../kernel/column_runs.ts";
import type { Address } from "../kernel/kernel.ts";
import type { Layout, Reals } from "../kernel/layout.ts";
import { recordBytes, writeRecords } from "../kernel/records.ts";
import { RunWriter } from "../kernel/run_writer.ts";
import { LEADING_NUMBERS } from "../kernel/workspace.ts";
import { type Grouped, groupRows } from "./group_rows.ts";
import type { InputPlan } from "./input_plan.ts";
import { FeatureReader, type RowReader } from "./row_reader.ts";

/** Labelled rows to learn from, or to validate on. */
export interface WeightedRows {
  readonly features: VectorColumn;
  /** Per row of the features: the output that stands for its label. */
  readonly outputs: Numbers;
  /** Per row of the features: how much it counts, relative to the others. */
  readonly weights: Float64Array;
  /** The rows to use. */
  readonly rows: Uint32Array;
  /** From `countSparseEntries`. */
  readonly sparseEntries: number;
}

interface RowSource extends WeightedRows {
  readonly reader: RowReader;
  readonly plan: InputPlan;
}

/** Rows in the kernel's memory. Their weights average 1. */
export interface PackedRows {
  readonly address: Address;
  readonly count: number;
  /** About how many inputs a pass multiplies for each row. */
  readonly inputsPerRow: number;
  /** For rows that are taken in mini-batches: the order to take them in, which may be shuffled. */
  readonly order?: Uint32Array;
}

function sumOf(weights: Float64Array, rows: Uint32Array): number {
  let sum = 0;
  for (let i = 0; i < rows.length; i++) sum += weights[rows[i]];
  return sum;
}

/** Tiles of lines. Rows that lie one by one are tiles of one row, with lines of one number. */
interface Tiles {
  readonly numbers: Reals;
  /** The address of each tile's first run. */
  readonly firstRuns: Uint32Array;
  readonly tileRows: number;
  readonly tileLength: number;
  readonly line: number;
}

/** Copies each column of `values` to its line, unless that is -1. */
function copyNumbers(
  { numbers, tileRows, tileLength, line }: Tiles,
  rows: Uint32Array,
  values: Numbers,
  lines: readonly number[],
  divisor = 1,
): void {
  const width = lines.length;
  for (let first = 0, tile = 0; first < rows.length; first += tileRows, tile += tileLength) {
    const end = Math.min(first + tileRows, rows.length);
    for (let column = 0; column < width; column++) {
      if (lines[column] < 0) continue;
      for (let i = first, at = tile + lines[column] * line; i < end; i++) {
        numbers[at++] = values[rows[i] * width + column] / divisor;
      }
    }
  }
}

/** Writes a row's dense inputs from `at` on. Its sparse ones stay in the reader; returns how many. */
function splitRow(
  { features, reader, plan: { rowOf, dense } }: RowSource,
  row: number,
  { numbers, line }: Tiles,
  at: number,
): number {
  const { inputs, values } = reader;
  let count = 0;
  for (let k = 0, found = reader.read(features, row); k < found; k++) {
    const matrixRow = rowOf[inputs[k]];
    if (matrixRow > dense) {
      inputs[count] = matrixRow - 1;
      values[count++] = values[k];
    } else if (matrixRow > 0) {
      numbers[at + (LEADING_NUMBERS + matrixRow - 1) * line] = values[k];
    }
  }
  return count;
}

/** A run for each group, or each piece of it that lies in one tile. Notes each tile's first by its index. */
function cutIntoRuns({ rows, ends }: Grouped, { tileRows, firstRuns }: Tiles): RunRows {
  const leaders = new Uint32Array(ends.length + (tileRows > 1 ? firstRuns.length : 0));
  const sizes = new Uint32Array(leaders.length);
  let count = 0;
  for (let first = 0, group = 0, tile = 0; first < rows.length; count++) {
    const tileEnd = tileRows > 1 ? first - first % tileRows + tileRows : rows.length;
    const end = Math.min(ends[group], tileEnd);
    if (end === ends[group]) group++;
    while (tile * tileRows < end) firstRuns[tile++] = count;
    leaders[count] = rows[first];
    sizes[count] = end - first;
    first = end;
  }
  return { leaders: leaders.subarray(0, count), sizes: sizes.subarray(0, count) };
}

/** Writes the dense inputs of each row, and the sparse ones of the first row of each run. */
function packRowByRow(
  source: RowSource,
  rows: Uint32Array,
  sizes: Uint32Array,
  tiles: Tiles,
  writer: RunWriter,
): Address {
  const { tileRows, tileLength } = tiles;
  const { inputs, values } = source.reader;
  for (let i = 0, run = 0, runEnd = 0; i < rows.length; i++) {
    const lane = i % tileRows;
    const count = splitRow(source, rows[i], tiles, (i - lane) / tileRows * tileLength + lane);
    if (i < runEnd) continue;
    writer.write(sizes[run], inputs, values, count);
    runEnd += sizes[run++];
  }
  return writer.address;
}

function copyDenseParts(tiles: Tiles, rows: Uint32Array, { features, plan }: RowSource): void {
  let end = 0;
  for (const part of features.parts) {
    const matrixRows = plan.rowOf.subarray(end, end += part.width);
    if (part.kind !== "dense") continue;
    const lines = Array.from(matrixRows, (row) => row < 0 ? -1 : LEADING_NUMBERS + row - 1);
    copyNumbers(tiles, rows, part.values, lines);
  }
}

/**
 * Copies rows to the kernel's memory: as whole tiles, or one by one if they are to be `shuffled`.
 * A sum does not depend on its order, so rows with the same categories are put together, where
 * they share one run.
 */
export function packRows(
  arena: Arena,
  layout: Layout,
  source: RowSource,
  shuffled: boolean,
): PackedRows {
  const { features, outputs, weights, reader, plan } = source;
  const count = source.rows.length;
  const oneHots = features.parts.filter((part) => part.kind === "oneHot");
  const grouped = groupRows(source);
  const { rows, ends } = grouped ?? { rows: source.rows, ends: rowRange(1, count + 1) };
  const [tileRows, line] = shuffled ? [1, 1] : [layout.tileRows, layout.lineLength];
  const tileCount = Math.ceil(count / tileRows);
  const tileLength = (LEADING_NUMBERS + plan.dense) * line;
  const runCount = ends.length + (grouped && !shuffled ? tileCount : 0);
  const entryCount = runCount * oneHots.length + source.sparseEntries;

  const numbers = arena.array(layout.Real, tileCount * tileLength);
  const firstRuns = arena.array(Uint32Array, tileCount);
  const tiles = { numbers, firstRuns, tileRows, tileLength, line };
  copyNumbers(tiles, rows, outputs, [0]);
  copyNumbers(tiles, rows, weights, [1], sumOf(weights, rows) / count);
  const runRows = cutIntoRuns({ rows, ends }, tiles);
  const isByPart = reader instanceof FeatureReader &&
    features.parts.every((part) => part.kind !== "sparse");
  if (isByPart) copyDenseParts(tiles, rows, source);
  const runs = isByPart
    ? writeOneHotRuns(arena, layout, features, plan.rowOf, runRows)
    : packRowByRow(
      source,
      rows,
      runRows.sizes,
      tiles,
      new RunWriter(arena, layout, runCount, entryCount),
    );
  const runBytes = recordBytes("Run");
  for (let tile = 0; tile < tileCount; tile++) firstRuns[tile] = runs + firstRuns[tile] * runBytes;

  const order = shuffled ? arena.array(Uint32Array, count) : undefined;
  const address = writeRecords(arena, "Rows", [{
    denseInputs: plan.dense,
    numbers: numbers.byteOffset,
    runs: firstRuns.byteOffset,
    order: order?.byteOffset ?? 0,
    count,
  }]);
  return { address, count, inputsPerRow: 1 + plan.dense + entryCount / count, order };
}
