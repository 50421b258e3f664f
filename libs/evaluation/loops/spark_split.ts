import { UserError } from "@perspec/diagnostics";
import type { LoopInput } from "@perspec/plugin";
import { sparkRandom } from "@perspec/random";
import { rowRange, sharedArray } from "@perspec/table";
import type { Parts } from "./parts.ts";
import { sortByKeys } from "./row_order/sort_by_keys.ts";
import { tableKeys } from "./row_order/table_keys.ts";

function partitionsOf({ dataRows, sparkPartitions }: LoopInput, cores?: number): Uint32Array[] {
  if (cores !== undefined && sparkPartitions) return sparkPartitions(cores);
  if (cores === undefined || cores === 1) return [rowRange(0, dataRows)];
  throw new UserError({
    message: `How Spark would share this data among ${cores} cores is known only for text files`,
    hint: "Remove sparkCores, or read the data from a CSV or LIBSVM file.",
    option: ["sparkCores"],
  });
}

/** The rows of each of Spark's partitions, in the order in which `randomSplit` visits them. */
export function sortedPartitions(input: LoopInput, cores?: number): Uint32Array[] {
  const keys = tableKeys(input.table);
  return partitionsOf(input, cores).map((rows) => {
    const sorted = sharedArray(Uint32Array, rows.length);
    sorted.set(rows);
    return sortByKeys(sorted, keys);
  });
}

/** Spark's `randomSplit` in two: one draw a row, from a generator for each partition. */
export function randomSplit(
  partitions: readonly Uint32Array[],
  trainShare: number,
  seed: number,
): Parts {
  const test = new Uint32Array(partitions.reduce((sum, rows) => sum + rows.length, 0));
  let testRows = 0;
  const train = partitions.map((rows, partition) => {
    const random = sparkRandom(BigInt(seed) + BigInt(partition));
    const kept = new Uint32Array(rows.length);
    let keptRows = 0;
    for (let i = 0; i < rows.length; i++) {
      if (random() < trainShare) kept[keptRows++] = rows[i];
      else test[testRows++] = rows[i];
    }
    return kept.subarray(0, keptRows);
  });
  return { train, test: test.subarray(0, testRows) };
}
