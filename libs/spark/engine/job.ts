import { type Draft, locateProblem, type Plan } from "@perspec/compiler";
import { formatProblem, type Problem, UserError } from "@perspec/diagnostics";
import type { Curves } from "@perspec/metrics";
import type { Registry, RunRecord } from "@perspec/plugin";
import {
  assembleModel,
  type Progress,
  type Purpose,
  type Sample,
  type Training,
} from "@perspec/runner";
import { DriverProcess } from "./driver_process.ts";
import { prepare, type Prepared, withTestFile } from "./prepare.ts";
import { needsRanking, recordOf, type SparkRun } from "./run_records.ts";
import type { Cluster } from "./spark_submit.ts";
import { unsupportedIn } from "./unsupported.ts";

export interface SparkJob extends Cluster {
  readonly draft: Draft;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Called once the experiment has passed its checks, before any training. */
  readonly onPrepared?: (prepared: Prepared) => void;
}

/** What one pipeline did. The samples and curves are those of its first run. */
interface SparkPipelineRuns {
  readonly runs: readonly RunRecord[];
  readonly samples: readonly Sample[];
  readonly curves: Curves;
}

/** What the driver learned from all rows. Each state is in the form of its local twin's. */
interface SparkTraining extends Omit<Training, "model"> {
  readonly stageStates: readonly unknown[];
  readonly modelState: unknown;
}

type Counts = Record<"fitsDone" | "fits", number>;

const TICK_MS = 250;

function refuseBeforeStart(draft: Draft, purpose: Purpose): void {
  const all = [...draft.problems, ...unsupportedIn(draft, purpose)];
  const distinct = [...new Map(all.map((problem) => [formatProblem(problem), problem])).values()];
  const lineOf = ({ location }: Problem): number => location?.line ?? Infinity;
  if (distinct.length > 0) throw new UserError(distinct.sort((a, b) => lineOf(a) - lineOf(b) || 0));
}

/** Spark does not know the line that a row is on, so a cell is named by its row. */
function placed(problem: Problem, { data, loop, locate }: Draft, dataRows = Infinity): Problem {
  const { cell, ...rest } = problem;
  if (!cell) return locateProblem(problem, undefined, locate);
  const [source, row] = cell.row < dataRows
    ? [data, cell.row]
    : [loop?.testData, cell.row - dataRows];
  const hint = `It is in row ${row} of ${source?.path}, counted from 0. ${problem.hint ?? ""}`;
  return locateProblem({ ...rest, hint: hint.trimEnd() }, undefined, locate);
}

/** Starts Spark, lends it to `work` with the data read, and ends it whatever happens. */
async function withSpark<T>(
  job: SparkJob,
  purpose: Purpose,
  work: (driver: DriverProcess, prepared: Prepared, progress: Counts) => Promise<T>,
): Promise<T> {
  refuseBeforeStart(job.draft, purpose);
  const driver = new DriverProcess(job, job.signal);
  // Spark may be silent for minutes, so progress is told by the clock, and not only as it changes.
  const progress = { fitsDone: 0, fits: 1 };
  const clock = setInterval(
    () => job.onProgress?.({ ...progress, share: progress.fitsDone / progress.fits }),
    TICK_MS,
  );
  let prepared: Prepared | undefined;
  try {
    prepared = await prepare(driver, job.draft, purpose);
    if (purpose === "runs") prepared = await withTestFile(driver, prepared);
    const notes = prepared.notes;
    job.onPrepared?.({ ...prepared, notes });
    return await work(driver, prepared, progress);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new UserError(
      error.problems.map((problem) => placed(problem, job.draft, prepared?.rows)),
    );
  } finally {
    clearInterval(clock);
    await driver.close();
  }
}

/** Every run of every pipeline, on Spark. */
export function runOnSpark(
  job: SparkJob,
  registry: Registry,
): Promise<{ plan: Plan; rows: number; pipelines: SparkPipelineRuns[] }> {
  return withSpark(job, "runs", async (driver, { plan, rows }, progress) => {
    progress.fits = plan.loop.runs * plan.pipelines.length;
    const alwaysRank = plan.metrics.some(({ name }) => needsRanking(name));
    const found = await driver.ask<SparkRun[][]>(
      { kind: "evaluate", plan, alwaysRank },
      (fitsDone) => progress.fitsDone = fitsDone,
    );
    const pipelines = found.map((runs) => ({
      runs: runs.map((run) => recordOf(run, plan, registry)),
      samples: runs[0].samples!,
      curves: runs[0].curves!,
    }));
    return { plan, rows, pipelines };
  });
}

/** One pipeline fitted on all rows, on Spark. `choose` picks it, by its index. */
export function trainOnSpark(
  job: SparkJob,
  registry: Registry,
  choose: (plan: Plan) => number,
): Promise<Training> {
  return withSpark(job, "final fit", async (driver, { plan }) => {
    const pipeline = plan.pipelines[choose(plan)];
    const request = { kind: "train", plan: { ...plan, pipelines: [pipeline] } };
    const { stageStates, modelState, ...facts } = await driver.ask<SparkTraining>(request);
    const model = assembleModel(plan, pipeline, registry, {
      stageStates: stageStates.map((state) => state ?? undefined),
      modelState,
      inputOf: (field) => field,
      
    });
    return { model, ...facts };
  });
}
