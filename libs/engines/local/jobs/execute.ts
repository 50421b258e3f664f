import { runJobs } from "@perspec/compute/pool";
import type { Hooks } from "@perspec/loop";
import type { Registry } from "@perspec/plugin";
import { toShared } from "@perspec/table";
import type { Checkpoints } from "../checkpoints/checkpoints.ts";
import type { ExperimentData } from "../data/experiment_data.ts";
import type { FinalFitOutput, Job, JobOutput, RunOutput } from "./job.ts";
import { createJobRunner } from "./job_runner.ts";
import { maxJobsAtOnce, type Threads } from "./threads.ts";
import type { WorkerInput } from "./worker.ts";

/** Where and how jobs are done. None of it changes a result. */
export interface Execution extends Threads, Pick<Hooks, "signal" | "onProgress"> {
  readonly registry: Registry;
}

/** `sparkPartitions` is a function, and only the loop's `prepare` needs it. */
function workerInput({ sparkPartitions: _, ...data }: ExperimentData): WorkerInput {
  const { table, labels, sourceRows } = data;
  return {
    ...data,
    table: table.share(),
    labels: toShared(labels),
    sourceRows: toShared(sourceRows),
  };
}

/** Does the jobs that have no checkpoint, and returns the outputs of all. */
async function execute(
  data: ExperimentData,
  all: readonly Job[],
  { registry, pool, usesCallingThread, signal, onProgress }: Execution,
  checkpoints?: Checkpoints,
): Promise<JobOutput[]> {
  const outputs = new Map(all.map((job) => [job, checkpoints?.read(job)]));
  const jobs = all.filter((job) => !outputs.get(job));
  const underWay = new Map<number, number>();
  let fitsDone = all.length - jobs.length;
  function reportProgress(): void {
    const parts = [...underWay.values()].reduce((sum, part) => sum + part, fitsDone);
    onProgress?.({ share: parts / all.length, fitsDone, fits: all.length });
  }
  await runJobs<Job, JobOutput>({
    jobs,
    workers: pool && { pool, input: workerInput(data), maxAtOnce: maxJobsAtOnce(data.table) },
    runner: usesCallingThread ? createJobRunner(data, registry) : undefined,
    signal,
    onProgress(index, share) {
      underWay.set(index, share);
      reportProgress();
    },
    onDone(index, output) {
      outputs.set(jobs[index], output);
      checkpoints?.write(jobs[index], output);
      underWay.delete(index);
      fitsDone++;
      reportProgress();
    },
  });
  return all.map((job) => outputs.get(job)!);
}

/** Every run of every pipeline, by pipeline and then by run. */
export async function executeRuns(
  data: ExperimentData,
  how: Execution,
  checkpoints?: Checkpoints,
): Promise<RunOutput[][]> {
  const { pipelines, loop } = data.plan;
  const jobs = Array.from(
    { length: loop.runs * pipelines.length },
    (_, i) => ({ run: Math.floor(i / pipelines.length), pipeline: i % pipelines.length }),
  );
  const outputs = await execute(data, jobs, how, checkpoints) as RunOutput[];
  return pipelines.map((_, index) => outputs.filter((_, i) => jobs[i].pipeline === index));
}

/** One pipeline fitted on all rows. */
export async function executeFinalFit(
  data: ExperimentData,
  pipeline: number,
  how: Execution,
): Promise<FinalFitOutput> {
  const [output] = await execute(data, [{ pipeline }], how);
  return output as FinalFitOutput;
}
