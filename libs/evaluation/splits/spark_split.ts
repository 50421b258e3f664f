import { UserError } from "@perspec/diagnostics";
import type { LoopInput } from "@perspec/plugin";
import { type Random, sparkRandom, type SparkVersion } from "@perspec/random";
import { rowRange, sharedArray } from "@perspec/table";
import { cumulativeShares, type Parts } from "./parts.ts";
import { sortByKeys } from "./row_order/sort_by_keys.ts";
import { tableKeys } from "./row_order/table_keys.ts";

export interface SortedRows {
  /** The rows of each of Spark's partitions, in the order in which `randomSplit` visits them. */
  readonly partitions: readonly Uint32Array[];
  readonly sparkVersion: SparkVersion;
}

function partitionRows({ dataRows, sparkPartitions }: LoopInput, cores?: number): Uint32Array[] {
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
  const partitions = partitionRows(input, cores).map((rows) => {
    const sorted = sharedArray(Uint32Array, rows.length);
    sorted.set(rows);
    return sortByKeys(sorted, keys);
  });
  return { partitions, sparkVersion: input.sparkVersion };
}

/** A list of rows that grows up to a known length. */
class RowList {
  private readonly capacity: Uint32Array;
  private length = 0;

  constructor(maxLength: number) {
    this.capacity = new Uint32Array(maxLength);
  }

  get rows(): Uint32Array {
    return this.capacity.subarray(0, this.length);
  }

  push(row: number): void {
    this.capacity[this.length++] = row;
  }
}

/** Adds each row to one of three lists, by how many of the two bounds its draw reaches. */
function drawParts(
  rows: Uint32Array,
  random: Random,
  [low, high]: readonly number[],
  lists: readonly RowList[],
): void {
  for (let i = 0; i < rows.length; i++) {
    const draw = random();
    lists[Number(draw >= low) + Number(draw >= high)].push(rows[i]);
  }
}

/** Spark's `randomSplit`: one draw a row, from a generator for each partition. */
export function randomSplit(
  { partitions, sparkVersion }: SortedRows,
  weights: readonly number[],
  seed: number,
): Parts {
  const shares = cumulativeShares(weights);
  const bounds = [shares[0], shares[weights.length - 2]];
  const total = partitions.reduce((sum, { length }) => sum + length, 0);
  const hasValidation = weights.length > 2;
  const [validation, test] = [new RowList(hasValidation ? total : 0), new RowList(total)];
  const train = partitions.map((rows, partition) => {
    const random = sparkRandom(BigInt(seed) + BigInt(partition), sparkVersion);
    const own = new RowList(rows.length);
    drawParts(rows, random, bounds, [own, validation, test]);
    return own.rows;
  });
  return { train, ...hasValidation && { validation: validation.rows }, test: test.rows };
}
