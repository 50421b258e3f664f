import type { Plan, PlannedLoop } from "@perspec/compiler";
import { UserError } from "@perspec/diagnostics";
import { pluginFailure, type Registry, withPluginContext } from "@perspec/plugin";
import type { FrameSplit, LoopRows, RunContext, Splitter } from "./backend.ts";
import { checkSplit } from "./check_split.ts";

type SplitPlan = Pick<Plan, "label" | "sparkVersion">;

/** The rows of one run, and how messages name that run. */
export interface RunSplit<F> extends FrameSplit<F> {
  readonly title: string;
}

export function runTitle({ runs }: PlannedLoop, run: number, seed?: number): string {
  return `run ${run + 1} of ${runs}${seed === undefined ? "" : `, seed ${seed}`}`;
}

function prepare(registry: Registry, plan: SplitPlan, loop: PlannedLoop, rows: LoopRows): unknown {
  const { label: { classes, positive }, sparkVersion } = plan;
  const input = { ...rows, classes, positive, sparkVersion };
  return registry.get("loop", loop.name).prepare(input, loop.options);
}

/** Does the work that the runs of an experiment share, for an engine that hands it to threads. */
export function prepareLoop(registry: Registry, plan: Plan, rows: LoopRows): unknown {
  const ref = { ...plan.loop, kind: "loop" };
  return withPluginContext(ref, undefined, () => prepare(registry, plan, plan.loop, rows));
}

/** Splits all rows or, with `inner`, the training rows of the run that its title names. */
async function createSplitter<F>(
  { plan, registry, backend }: RunContext<F, SplitPlan>,
  loop: PlannedLoop,
  inner?: { readonly frame: F; readonly title?: string },
): Promise<Splitter<F>> {
  const native = backend.nativeSplitter?.(loop, inner?.frame);
  if (native) return native;
  const { rows, prepared, rowId, take } = await backend.splitInput(loop, inner?.frame);

  function callLoop<T>(title: string | undefined, work: () => T): T {
    try {
      return work();
    } catch (thrown) {
      const ref = { ...loop, kind: inner ? "inner loop" : "loop" };
      const error = pluginFailure(ref, inner ? inner.title : title, thrown);
      if (!(error instanceof UserError)) throw error;
      throw new UserError(error.problems.map(({ cell, ...problem }) => (
        { ...problem, ...cell && { cell: { ...cell, row: rowId(cell.row) } } }
      )));
    }
  }

  const state = prepared
    ? prepared.state
    : callLoop(undefined, () => prepare(registry, plan, loop, rows));
  return async (run) => {
    const split = callLoop(runTitle(loop, run), () => {
      const split = registry.get("loop", loop.name).split(state, run, loop.options);
      if (!inner) checkSplit(split, rows.table.rows, loop.scoresTrainingRows);
      return split;
    });
    const { seed, fold, groups } = split;
    return { seed, fold, groups, ...await take(split) };
  };
}

/** Gives each run of an experiment its rows. */
export async function outerSplitter<F>(
  context: RunContext<F, SplitPlan & Pick<Plan, "loop">>,
): Promise<(run: number) => Promise<RunSplit<F>>> {
  const { loop } = context.plan;
  const splitter = await createSplitter(context, loop);
  return async (run) => {
    const split = await splitter(run);
    return { ...split, title: runTitle(loop, run, split.seed) };
  };
}

/** Divides one run's training rows by the plan's inner loop. */
export async function innerSplitter<F>(
  context: RunContext<F>,
  train: F,
  title?: string,
): Promise<Splitter<F>> {
  const frame = await context.backend.labelled(train);
  return await createSplitter(context, context.plan.innerLoop!, { frame, title });
}
