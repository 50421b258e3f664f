import {
  type InputPlan,
  type KernelSession,
  type NetworkLayout,
  type PackedRows,
  passParts,
  type Reals,
  writeRecords,
} from "@perspec/compute/network";
import type { MlpSettings } from "../mlp/settings.ts";
import { adamEpochs, type AdamStep, MAX_EAGER_INPUTS } from "./adam_epochs.ts";
import type { KernelOptimizer } from "./optimizer.ts";
import { cutIntoSegments } from "./segments.ts";

/** The update is split into parts of about this many weights. */
const PART_LENGTH = 8192;
const MAX_UPDATE_PARTS = 32;

export interface AdamData {
  readonly rows: PackedRows;
  readonly plan: InputPlan;
  readonly rampMeans: readonly Float64Array[];
}

function l2Penalty(weights: Reals, { matrices }: NetworkLayout, l2: number): number {
  let squares = 0;
  for (const { start, stride, inputs } of l2 > 0 ? matrices : []) {
    const end = start + (inputs + 1) * stride;
    for (let at = start + stride; at < end; at++) squares += weights[at] * weights[at];
  }
  return l2 / 2 * squares;
}

/** Adam on the kernel. */
export function adamOptimizer(
  session: KernelSession,
  { rows, plan, rampMeans }: AdamData,
  settings: MlpSettings,
  progress: (fraction: number) => void,
): KernelOptimizer {
  const { arena, layout, threads } = session;
  const { beta1, beta2, l2 } = settings;
  const batchSize = Math.min(settings.batchSize, rows.count);
  const parts = passParts(layout, rows, batchSize);
  const bytes = layout.size * layout.realBytes;
  const weights = arena.array(layout.Real, layout.size);
  const result = settings.schedule === "averaged" ? arena.array(layout.Real, layout.size) : weights;
  const gradients = arena.allocate(parts * bytes);
  const marks = plan.sparse > MAX_EAGER_INPUTS ? arena.allocate(layout.matrices[0].inputs + 1) : 0;
  const segments = cutIntoSegments(session, plan, rampMeans, marks);
  const updateParts = Math.min(Math.ceil(layout.size / PART_LENGTH), MAX_UPDATE_PARTS);
  const adam = writeRecords(arena, "Adam", [{
    weights: weights.byteOffset,
    means: arena.allocate(bytes),
    squares: arena.allocate(bytes),
    gradients,
    gradientBytes: bytes,
    gradientCount: parts,
    segments: writeRecords(arena, "Segment", segments),
    segmentCount: segments.length,
  }]);

  // deno-fmt-ignore
  function step({ first, count, dropoutSeed, rate, epsilon, decay }: AdamStep): number {
    const loss = threads.run(
      "pass", parts, rows.address, first, count,
      weights.byteOffset, gradients, bytes, marks, 1 - settings.dropout, dropoutSeed,
    );
    threads.run(
      "adamStep", updateParts, adam, Number(marks > 0), 1 / count,
      rate, epsilon, beta1, beta2, l2, decay,
    );
    return loss;
  }

  const order = rows.order!;
  for (let i = 0; i < order.length; i++) order[i] = i;
  const model = { result, weights, order, step, penalty: () => l2Penalty(weights, layout, l2) };
  return {
    weights: result,
    iterations: adamEpochs(model, settings, progress),
    kernelWeights: () => result.byteOffset,
  };
}
