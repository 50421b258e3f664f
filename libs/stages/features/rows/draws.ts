import { z } from "zod";
import type { StageFitContext } from "@perspec/plugin";
import { sparkRandom } from "@perspec/random";

export const seedOption = z.int().optional().describe("Default: the run's seed.");

/** One uniform draw a row, as Spark's `rand(seed)`: each partition has its own generator. */
export function sparkDraws(
  rows: number,
  seed: number | undefined,
  context: StageFitContext,
): Float64Array {
  const draws = new Float64Array(rows);
  let row = 0;
  context.partitions.forEach((size, partition) => {
    const random = sparkRandom((seed ?? context.seed) + partition, context.sparkVersion);
    for (const end = row + size; row < end; row++) draws[row] = random();
  });
  if (row !== rows) throw new RangeError(`The partitions hold ${row} rows, but the table ${rows}`);
  return draws;
}
