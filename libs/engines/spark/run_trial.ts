import { Notices } from "@perspec/diagnostics";
import { modelTimings, type Trial } from "@perspec/loop";
import { LEAK_CODES } from "@perspec/statistics";
import type { OpenData } from "./data/open_data.ts";
import { evaluateRun, type Evaluation } from "./fit/evaluate_run.ts";
import type { FittedStages } from "./fit/fitted_stages.ts";
import { modelMaker } from "./fit/saved_model.ts";
import { splitterOf } from "./fit/splits.ts";

/** Every run of every pipeline. `onFit` is called as each ends. */
export async function runTrial(
  data: OpenData,
  onFit: () => void,
): Promise<Omit<Trial, "timings"> & { times: ReturnType<typeof modelTimings>[] }> {
  const { workload, workload: { driver, plan }, summary: { rows } } = data;
  const { loop, pipelines } = plan;
  const splitter = await splitterOf(workload, loop, workload.data);
  const makeModel = await modelMaker(data);
  const evaluations = pipelines.map((): Evaluation[] => []);
  for (let run = 0; run < loop.runs; run++) {
    await driver.scoped(async () => {
      const parts = await splitter(run);
      const title = `run ${run + 1} of ${loop.runs}${
        parts.seed === undefined ? "" : `, seed ${parts.seed}`
      }`;
      let earlier: FittedStages | undefined;
      for (const [i, pipeline] of pipelines.entries()) {
        const kept = { earlier, makeModel: run === 0 ? makeModel : undefined };
        const evaluation = await evaluateRun(data, pipeline, { ...parts, title }, kept);
        earlier = evaluation.stages;
        evaluations[i].push({ ...evaluation, stages: undefined });
        onFit();
      }
    });
  }
  const details = evaluations.map(([first]) => first.details!);
  return {
    plan,
    rows,
    pipelines: evaluations.map((runs, i) => ({
      ...details[i],
      runs: runs.map(({ record }) => record),
    })),
    warnings: new Notices().add(...details.flatMap(({ warnings }) => warnings)).warnings,
    // These need the rows in this process.
    skippedChecks: [...LEAK_CODES, ...loop.testData ? ["input-drift"] : []],
    times: evaluations.map((runs, i) =>
      modelTimings(pipelines[i].name, runs.map(({ timings }) => timings))
    ),
  };
}
