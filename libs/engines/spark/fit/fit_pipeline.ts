import type { Pipeline } from "@perspec/compiler";
import { Notices, type Warning } from "@perspec/diagnostics";
import { classOutputsOf, type MlpOptions, type MlpState, unscaledInputs } from "@perspec/neural";
import { checkContext, type FitHistory, modelFitContext } from "@perspec/plugin";
import { featuresOf } from "@perspec/runtime";
import { classifierState, type SavedClassifier } from "@perspec/spark-import";
import type { Table } from "@perspec/table";
import { type Frame, slotOf } from "../frame.ts";
import { FittedStages } from "./fitted_stages.ts";
import { explained, inContext } from "./local_errors.ts";
import type { FitRows, Workload } from "./workload.ts";

export interface FittedPipeline {
  readonly pipeline: Pipeline;
  readonly stages: FittedStages;
  readonly history: FitHistory;
  readonly trainCounts: number[];
  readonly warnings: readonly Warning[];
  /** Predicts rows that have been through the stages. */
  predict(rows: Frame): Promise<Frame>;
  /** What the model learned, as the local model would have it. */
  modelState(): Promise<unknown>;
}

interface FitReply extends Pick<FittedPipeline, "history" | "trainCounts"> {
  readonly handle: number;
  /** The only one so far is `unscaled-inputs`. */
  readonly findings: readonly { readonly data: Parameters<typeof unscaledInputs>[0] }[];
}

/** Checks the network against the width that this fit's features have, and fills in its layers. */
function networkOptions(
  { registry, plan: { label } }: Workload,
  { model, features: name }: Pipeline,
  { frame }: FittedStages["training"],
) {
  const features = { name, type: "vector", width: slotOf(frame, name).width } as const;
  const outline = registry.get("model", "mlp").check!(
    { ...label, features },
    model.options,
    checkContext(),
  );
  const layers = outline!.layers as number[];
  const classOutputs = classOutputsOf(label.classes, layers.at(-1)!);
  return {
    ...model.options as MlpOptions,
    layers,
    classOutputs,
    outputs: classOutputs ?? [...label.classes.keys()],
  };
}

/** Fits the stages and then the model. `earlier` are other stages, fitted on the same rows. */
export async function fitPipeline(
  workload: Workload,
  pipeline: Pipeline,
  rows: FitRows,
  earlier?: FittedStages,
): Promise<FittedPipeline> {
  const { driver, registry, plan: { label } } = workload;
  const { features, model: { name, options } } = pipeline;
  const stages = await FittedStages.fit(workload, pipeline.stages, rows, earlier);
  const guard = <T>(work: () => Promise<T>): Promise<T> =>
    work().catch((error) =>
      Promise.reject(inContext({ ...pipeline.model, kind: "model" }, rows.title, error))
    );
  function replay(row: Table): void {
    const data = { ...label, features: featuresOf(row, features), labels: [0], partitions: [1] };
    registry.get("model", name).fit(data, options, modelFitContext());
  }

  return await guard(async () => {
    const network = name === "mlp"
      ? networkOptions(workload, pipeline, stages.training)
      : undefined;
    const model = {
      name,
      options: network ?? { ...options, seed: options.seed ?? rows.seed ?? 0 },
    };
    const ask = <T>(method: string, request: object): Promise<T> =>
      explained(driver.ask<T>(method, { model, features, ...request }), replay);
    const { handle, findings, history, trainCounts } = await ask<FitReply>("fit_model", {
      frame: stages.training.frame.handle,
      label,
    });
    return {
      pipeline,
      stages,
      history,
      trainCounts,
      warnings: [
        ...new Notices().add(...stages.notices).warnings,
        ...findings.map(({ data }) => unscaledInputs(data)),
      ],
      predict: (frame) => guard(() => ask("predict", { fitted: handle, frame: frame.handle })),
      async modelState() {
        const learned = await driver.ask<SavedClassifier | { state: unknown }>("model_state", {
          model: handle,
        });
        const { state } = "state" in learned ? learned : classifierState(learned);
        const classOutputs = network?.classOutputs;
        return classOutputs ? { ...state as MlpState, classOutputs } : state;
      },
    };
  });
}
