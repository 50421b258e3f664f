import { basename, resolve } from "node:path";
import { z } from "zod";
import { counted, UserError, type Warning } from "@perspec/diagnostics";
import { type MlpState, weightCount } from "@perspec/neural";
import type { FittedCall, TrainedModel } from "@perspec/runtime";
import { labelOf } from "./class_names.ts";
import { Columns } from "./columns.ts";
import { savedVector } from "./linear_algebra.ts";
import {
  damaged,
  learnedBy,
  paramsOf,
  readStages,
  refusal,
  type SavedStage,
} from "./saved_stage.ts";
import { TRANSLATORS } from "./translate.ts";
import { columnName, stagesBehind } from "./wiring.ts";

export interface ImportOptions {
  /** `COLUMN=TYPE`, for raw columns whose type does not follow from how the stages use them. */
  readonly types?: readonly string[];
  readonly onWarning?: (warning: Warning) => void;
}

const NETWORK = "MultilayerPerceptronClassificationModel";

function refuseUnsupported(stages: readonly SavedStage[]): void {
  const supported = [...TRANSLATORS.keys(), "IndexToString", NETWORK];
  const problems = stages.filter(({ kind }) => !supported.includes(kind)).flatMap((stage) =>
    refusal(stage, "Perspec has no such stage", `It imports ${supported.join(", ")}.`).problems
  );
  if (problems.length > 0) throw new UserError(problems);
}

function onlyNetwork(stages: readonly SavedStage[], folder: string): SavedStage {
  const networks = stages.filter(({ kind }) => kind === NETWORK);
  if (networks.length === 1) return networks[0];
  throw new UserError({
    message: `The Spark model holds ${counted(networks.length, "classifier")}`,
    hint: "Import a pipeline with one MultilayerPerceptronClassifier.",
    location: { file: folder },
  });
}

async function stateOf(network: SavedStage): Promise<MlpState> {
  const { layers, thresholds = [] } = paramsOf(network, {
    layers: z.array(z.int().min(1)).min(2),
    thresholds: z.array(z.number()).optional(),
  });
  if (new Set(thresholds).size > 1) {
    throw refusal(
      network,
      `thresholds is [${thresholds.join(", ")}], but Perspec predicts the most probable class`,
      "Clear thresholds before saving, and apply them to the probabilities yourself.",
    );
  }
  if (layers.at(-1) === 1) {
    throw refusal(network, "it has one output, so one class", "Give it an output for each class.");
  }
  const { weights } = await learnedBy(network, z.object({ weights: savedVector }));
  if (weights.length !== weightCount(layers)) {
    throw damaged(
      network.folder,
      `layers ${layers.join("-")} do not have ${weights.length} weights`,
    );
  }
  return { layers, activation: "sigmoid", members: [weights] };
}

/** Reads a PipelineModel or a bare MLP that Spark 3.5 or 4 saved. It needs no JVM. */
export async function importSparkModel(
  folder: string,
  { types = [], onWarning = () => {} }: ImportOptions = {},
): Promise<TrainedModel> {
  const saved = await readStages(folder);
  refuseUnsupported(saved);
  const network = onlyNetwork(saved, folder);
  const state = await stateOf(network);
  const { featuresCol: features } = paramsOf(network, { featuresCol: columnName });

  const columns = new Columns(types);
  const stages: FittedCall[] = [];
  for (const stage of stagesBehind(features, saved.slice(0, saved.indexOf(network)))) {
    stages.push(...await TRANSLATORS.get(stage.kind)!(stage, columns, onWarning));
  }
  columns.needWidth(network, features, state.layers[0]);
  return {
    name: basename(resolve(folder)),
    inputs: columns.inputs(),
    label: await labelOf(network, state.layers.at(-1)!, saved),
    stages,
    features,
    model: { name: "mlp", options: { layers: state.layers }, state },
  };
}
