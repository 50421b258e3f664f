import { seededRandom, shuffle } from "@perspec/random";
import type { InputPlan } from "../inputs/input_plan.ts";
import type { PackedRows } from "../inputs/pack_rows.ts";
import type { Layout, Reals } from "../kernel/layout.ts";
import { writeRecords } from "../kernel/records.ts";
import type { Settings } from "../mlp/settings.ts";
import type { Iterations } from "../solvers/objective.ts";
import type { Optimizer } from "./optimizer.ts";
import { runningMean } from "./running_mean.ts";
import { segmentsOf } from "./segments.ts";
import { passParts, type Session } from "./session.ts";

const EPSILON = 1e-8;
/** With more sparse inputs than this, a step updates only those that its batch has. */
const MANY_SPARSE_INPUTS = 2048;
/** The update is shared out in parts of about this many weights. */
const PART_LENGTH = 8192;
const MAX_UPDATE_PARTS = 32;

export interface AdamData {
  readonly rows: PackedRows;
  readonly plan: InputPlan;
  readonly rampMeans: readonly Float64Array[];
}

function penaltyOf(weights: Reals, { matrices }: Layout, l2: number): number {
  let squares = 0;
  for (const { start, stride, inputs } of l2 > 0 ? matrices : []) {
    const end = start + (inputs + 1) * stride;
    for (let at = start + stride; at < end; at++) squares += weights[at] * weights[at];
  }
  return l2 / 2 * squares;
}

/** A optimizer by Adam. Its history has the mean loss of each epoch's batches, as they were met. */
export function adamOptimizer(
  session: Session,
  { rows, plan, rampMeans }: AdamData,
  settings: Settings,
  progress: (share: number) => void,
): Optimizer {
  const { arena, layout, threads } = session;
  const { epochs, beta1, beta2, l2 } = settings;
  const batchSize = Math.min(settings.batchSize, rows.count);
  const steps = epochs * Math.ceil(rows.count / batchSize);
  const parts = passParts(layout, rows, batchSize);
  const bytes = layout.size * layout.realBytes;
  const weights = arena.array(layout.Real, layout.size);
  const kept = settings.schedule === "averaged" ? arena.array(layout.Real, layout.size) : weights;
  const average = kept === weights ? undefined : runningMean(kept, weights);
  const gradients = arena.allocate(parts * bytes);
  const marks = plan.sparse > MANY_SPARSE_INPUTS
    ? arena.allocate(layout.matrices[0].inputs + 1)
    : 0;
  const segments = segmentsOf(session, plan, rampMeans, marks);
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
  const random = seededRandom(settings.seed, "adam");

  /** Takes step number `step`, from 1, and returns the summed loss of its rows before it. */
  // deno-fmt-ignore
  function takeStep(step: number, first: number, count: number): number {
    const loss = threads.run(
      "pass", parts, rows.address, first, count,
      weights.byteOffset, gradients, bytes, marks, 1 - settings.dropout, random() * 2 ** 32,
    );
    const share = settings.schedule === "cosine" ? (1 + Math.cos(Math.PI * (step - 1) / steps)) / 2 : 1;
    const rate = settings.stepSize * share;
    const correction = Math.sqrt(1 - beta2 ** step);
    threads.run(
      "adamStep", updateParts, adam, Number(marks > 0), 1 / count,
      rate * correction / (1 - beta1 ** step), EPSILON * correction,
      beta1, beta2, l2, rate * settings.weightDecay,
    );
    progress(step / steps);
    return loss;
  }

  function* iterate(): Iterations {
    weights.set(kept);
    const order = rows.order!;
    for (let i = 0; i < order.length; i++) order[i] = i;
    for (let epoch = 0, step = 0; epoch < epochs; epoch++) {
      shuffle(order, random);
      let loss = 0;
      for (let first = 0; first < rows.count; first += batchSize) {
        loss += takeStep(++step, first, Math.min(batchSize, rows.count - first));
        average?.(step, first + batchSize >= rows.count);
      }
      yield loss / rows.count + penaltyOf(weights, layout, l2);
    }
    return "epochs";
  }

  return { weights: kept, iterations: iterate(), kernelWeights: () => kept.byteOffset };
}
