import { UserError } from "@perspec/diagnostics";
import type { LoopInput } from "@perspec/plugin";
import { SparkGenerator, type SparkVersion } from "@perspec/random";
import { rowRange, sharedArray } from "@perspec/table";
import { cumulativeShares, type Parts } from "./parts.ts";
import { sortByKeys } from "./row_order/sort_by_keys.ts";
import { tableKeys } from "./row_order/table_keys.ts";

const [TRAINING, VALIDATION, TEST] = [0, 1, 2];

export interface SortedRows {
  /** The rows of each of Spark's partitions, in the order in which `randomSplit` visits them. */
  readonly partitions: readonly Uint32Array[];
  readonly sparkVersion: SparkVersion;
}

function partitionsOf({ dataRows, sparkPartitions }: LoopInput, cores?: number): Uint32Array[] {
  if (cores !== undefined && sparkPartitions) return sparkPartitions(cores);
  if (cores === undefined || cores === 1) return [rowRange(0, dataRows)];
  throw new UserError({
    code: "unknown-partitions",
    data: { cores },
    message: `How Spark would partition this data on ${cores} cores is not known`,
    hint: "Remove sparkCores, or read the data from CSV, LIBSVM or Parquet files.",
    option: ["sparkCores"],
  });
}

/** Sorts each partition by all columns, as Spark does before it draws. */
export function sortedRows(input: LoopInput, cores?: number): SortedRows {
  const keys = tableKeys(input.table);
  const partitions = partitionsOf(input, cores).map((rows) => {
    const sorted = sharedArray(Uint32Array, rows.length);
    sorted.set(rows);
    return sortByKeys(sorted, keys);
  });
  return { partitions, sparkVersion: input.sparkVersion };
}

/** Each row's part: how many of the two bounds its draw reaches. */
function drawParts(generator: SparkGenerator, rows: number, low: number, high: number): Uint8Array {
  const parts = new Uint8Array(rows);
  for (let i = 0; i < rows; i++) {
    const draw = generator.nextDouble();
    parts[i] = Number(draw >= low) + Number(draw >= high);
  }
  return parts;
}

/** Appends the rows of one part to `out`, without a branch on the draws. Returns the new length. */
function copyPart(
  rows: Uint32Array,
  parts: Uint8Array,
  part: number,
  out: Uint32Array,
  length: number,
): number {
  for (let i = 0; i < rows.length; i++) {
    out[length] = rows[i];
    length += Number(parts[i] === part);
  }
  return length;
}

/** Spark's `randomSplit`: one draw a row, from a generator for each partition. */
export function randomSplit(
  { partitions, sparkVersion }: SortedRows,
  weights: readonly number[],
  seed: number,
): Parts {
  const shares = cumulativeShares(weights);
  const drawn = partitions.map((rows, partition) => {
    const generator = new SparkGenerator(BigInt(seed) + BigInt(partition), sparkVersion);
    return {
      rows,
      parts: drawParts(generator, rows.length, shares[0], shares[weights.length - 2]),
    };
  });
  function rowsOf(part: number, from: typeof drawn): Uint32Array {
    const out = new Uint32Array(from.reduce((sum, { rows }) => sum + rows.length, 0));
    const length = from.reduce((at, { rows, parts }) => copyPart(rows, parts, part, out, at), 0);
    return out.subarray(0, length);
  }
  return {
    train: drawn.map((one) => rowsOf(TRAINING, [one])),
    ...weights.length > 2 && { validation: rowsOf(VALIDATION, drawn) },
    test: rowsOf(TEST, drawn),
  };
}
