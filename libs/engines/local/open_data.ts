import { type LoadedExperiment, loadPlanned } from "@perspec/loader";
import { headOf, type PlanSummary, preparedRows, unlabelledRows } from "@perspec/loop";
import type { Dataset } from "@perspec/plugin";
import { useKernelLoops } from "@perspec/table/kernel";
import { compileLocally, workloadRowsOf } from "./compile_locally.ts";
import { located } from "./located.ts";
import type { RawData } from "./model/local_model.ts";
import { type Purpose, withLoopState, type Workload, workloadOf } from "./workload.ts";

/** An experiment with its data read and prepared, and its plan made. */
export interface OpenData {
  readonly summary: PlanSummary;
  readonly raw: RawData;
  /** The loop's test file as it was read, if it has one. */
  readonly test?: Dataset;
  workload(purpose: Purpose): Workload;
  /** The same error, with the locations of its cells and options. */
  located(error: unknown): unknown;
}

/** Reads an experiment's data and compiles it. Throws a `UserError` with every error. */
export async function openData({ draft, registry }: LoadedExperiment): Promise<OpenData> {
  useKernelLoops();
  const { plan, locate, warnings, read, prepared } = await compileLocally(draft);
  await loadPlanned(plan, registry);
  const withTest = plan.loop.testData &&
    await (await import("./test_file.ts")).withTestRows(plan, draft, read, prepared);
  const data = workloadOf(plan, workloadRowsOf(prepared));
  const all = withTest
    ? workloadOf(plan, {
      ...workloadRowsOf(prepared),
      table: withTest.table,
      sourceRows: withTest.sourceRows,
    })
    : data;

  const { rows } = prepared.table;
  const unlabelled = all.unlabelled?.reduce((sum, flag) => sum + flag, 0) ?? 0;
  const notes = [
    ...registry.notes,
    ...read.notes,
    ...prepared.notices.notes,
    ...rows === read.table.rows ? [] : [preparedRows({ read: read.table.rows, rows })],
    ...withTest?.notes ?? [],
    ...unlabelled > 0 ? [unlabelledRows({ column: plan.label.column, rows: unlabelled })] : [],
  ];
  return {
    summary: { plan, rows, warnings, notes, head: headOf(prepared.table) },
    raw: { table: read.table, prepareSteps: prepared.steps, positions: prepared.positions },
    test: withTest?.test,
    workload: (purpose) => purpose === "runs" ? withLoopState(all, registry) : data,
    located: (error) => located(error, locate, (withTest ?? prepared).locate),
  };
}

/** Checks an experiment against its data, and stops short of training. */
export async function summarize(experiment: LoadedExperiment): Promise<PlanSummary> {
  const data = await openData(experiment);
  try {
    // The loop finds what only the rows show, such as too few groups.
    data.workload("runs");
  } catch (error) {
    throw data.located(error);
  }
  return data.summary;
}
