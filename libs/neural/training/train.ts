import type { FitContext, FitHistory, TrainingSet } from "@perspec/plugin";
import { rowRange } from "@perspec/table";
import type { FeatureStats } from "../inputs/feature_stats.ts";
import { inputReader } from "../inputs/encoded_reader.ts";
import { planInputs } from "../inputs/input_plan.ts";
import { packRows } from "../inputs/pack_rows.ts";
import { rampMeansOf } from "../inputs/ramp_means.ts";
import { packWeights, unpackWeights } from "../kernel/layout.ts";
import type { Settings } from "../mlp/settings.ts";
import type { MlpState } from "../mlp/state.ts";
import { adamOptimizer } from "./adam.ts";
import { runOptimizer } from "./run_optimizer.ts";
import { fullBatchOptimizer } from "./full_batch.ts";
import { frozenNorm, initialWeights } from "./initial_weights.ts";
import { rowWeights } from "./row_weights.ts";
import { meanLoss, type Session, withSession } from "./session.ts";
import { drawValidation, type ValidationSplit } from "./validation_split.ts";

/** One trained network. Its weights are in Spark's order. */
export interface Member {
  readonly weights: Float64Array;
  readonly history: FitHistory;
}

/** Trains each network of the ensemble in turn. Each draws its own validation rows. */
export function trainMembers(
  data: TrainingSet,
  stats: FeatureStats,
  { layers, encoding }: Pick<MlpState, "layers" | "encoding">,
  settings: Settings,
  context: FitContext,
): Member[] {
  const { features, labels } = data;
  const { earlyStopping, ensemble } = settings;
  const isAdam = settings.solver === "adam";
  const plan = planInputs(features, stats, encoding);
  const reader = inputReader(features.width, encoding);
  const rampMeans = isAdam && encoding ? rampMeansOf(features, encoding) : [];

  function trainMember(session: Session, index: number): Member {
    const { arena, layout } = session;
    const own = { ...settings, seed: settings.seed + index };
    const split: ValidationSplit = earlyStopping
      ? drawValidation(data, earlyStopping.fraction, own.seed)
      : { train: rowRange(0, features.rows) };
    const source = { features, labels, weights: rowWeights(data, split.train, own), reader, plan };
    const rows = packRows(arena, layout, source, split.train, isAdam);
    const validation = split.validation && packRows(arena, layout, source, split.validation, false);

    const progress = (share: number): void => context.progress((index + share) / ensemble);
    const weights = initialWeights(layers, plan, own);
    const optimizer = isAdam
      ? adamOptimizer(session, { rows, plan, rampMeans }, own, progress)
      : fullBatchOptimizer(session, rows, own, frozenNorm(weights, layers[1], plan));
    const stopping = earlyStopping && validation && {
      patience: earlyStopping.patience,
      validationLoss: () => meanLoss(session, validation, optimizer.kernelWeights()),
    };
    packWeights(layout, weights, optimizer.weights, plan.rowOf);
    const history = runOptimizer(optimizer, stopping || undefined, (iteration) => {
      if (!isAdam) progress(Math.min(iteration / (settings.maxIter || 1), 1));
    });
    unpackWeights(layout, weights, optimizer.weights, plan.rowOf);
    return { weights, history };
  }

  const trainAll = (session: Session): Member[] =>
    Array.from({ length: ensemble }, (_, i) => session.arena.borrow(() => trainMember(session, i)));
  return withSession(features.rows, plan, layers.slice(1), settings, context, trainAll);
}
