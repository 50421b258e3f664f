import { UserError } from "@perspec/diagnostics";
import type { LoopInput } from "@perspec/plugin";
import { sparkRandom, type SparkVersion } from "@perspec/random";
import { rowRange, sharedArray } from "@perspec/table";
import { cumulativeShares, type Parts } from "./parts.ts";
import { sortByKeys } from "./row_order/sort_by_keys.ts";
import { tableKeys } from "./row_order/table_keys.ts";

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

/** Spark's `randomSplit`: one draw a row, from a generator for each partition. */
export function randomSplit(
  { partitions, sparkVersion }: SortedRows,
  weights: readonly number[],
  seed: number,
): Parts {
  const hasValidation = weights.length > 2;
  const shares = cumulativeShares(weights);
  const [trainEnd, testStart] = [shares[0], shares[weights.length - 2]];
  const total = partitions.reduce((sum, rows) => sum + rows.length, 0);
  const test = new Uint32Array(total);
  const validation = new Uint32Array(hasValidation ? total : 0);
  let testRows = 0;
  let validationRows = 0;
  const train: Uint32Array[] = [];
  for (const [partition, rows] of partitions.entries()) {
    const random = sparkRandom(BigInt(seed) + BigInt(partition), sparkVersion);
    const kept = new Uint32Array(rows.length);
    let keptRows = 0;
    for (let i = 0; i < rows.length; i++) {
      const draw = random();
      if (draw < trainEnd) kept[keptRows++] = rows[i];
      else if (draw < testStart) validation[validationRows++] = rows[i];
      else test[testRows++] = rows[i];
    }
    train.push(kept.subarray(0, keptRows));
  }
  return {
    train,
    ...hasValidation && { validation: validation.subarray(0, validationRows) },
    test: test.subarray(0, testRows),
  };
}
