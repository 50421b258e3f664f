import type { Pipeline, PlannedStage } from "@perspec/compiler";
import type { Notice } from "@perspec/diagnostics";
import { joinRows, stageKey } from "@perspec/loop";
import type { Registry } from "@perspec/plugin";
import type { Table } from "@perspec/table";
import { type Fit, FittedStages, type StageWorkload } from "./fitted_stages.ts";
import { labelledRows, labelsOf } from "./labels.ts";
import { SharedOutputs } from "./shared_outputs.ts";
import { StageCaller, type TrainingRows } from "./stage_step.ts";

/** The rows of one fit, and how messages name it. */
export interface FitRows {
  readonly train: readonly Uint32Array[];
  readonly validation?: Uint32Array;
  readonly seed?: number;
  readonly title?: string;
}

/** Fits stages run after run, and remembers what is the same in every run. */
export class StageFitter {
  /** The stages that are fitted on all rows, after none that is fitted on a run's own. */
  private readonly fittedOnce = new Map<PlannedStage, Fit>();
  private readonly outputs = new SharedOutputs();

  constructor(private readonly workload: StageWorkload, private readonly registry: Registry) {}

  /**
   * Fits each stage on these rows, or on all if it asks to. `earlier` is another list of stages that
   * was fitted on the same rows: those that both lists start with are not fitted again.
   */
  fit(
    { stages }: Pick<Pipeline, "stages">,
    { train, seed = 0, title }: FitRows,
    earlier?: FittedStages,
  ): FittedStages {
    const { workload } = this;
    const caller = this.callerFor(title);
    const fitted = new FittedStages(workload, caller, stages, joinRows(train));
    let dependsOnRun = false;
    let reusable = earlier?.links;
    let key = "";
    for (const [i, planned] of stages.entries()) {
      key += stageKey(planned);
      dependsOnRun ||= planned.fitOn === "train";
      if (reusable?.[i] && stageKey(reusable[i].step.planned) === stageKey(planned)) {
        fitted.links.push({ ...reusable[i], step: { ...reusable[i].step, planned } });
        continue;
      }
      reusable = undefined;
      const usable = (table: Table): Table =>
        caller.stageOf(planned).usesLabel ? labelledRows(workload, table) : table;
      const rows = { table: usable(fitted.current), partitions: train, seed };
      const { step, notices: [...notices] } = this.fittedOnce.get(planned) ?? fitStep(
        caller,
        planned,
        planned.fitOn !== "all" ? rows : {
          table: usable(fitted.transform(workload.table)),
          partitions: [workload.table.rowIds],
          seed: 0,
        },
      );
      if (planned.fitOn === "all" && !dependsOnRun) {
        this.fittedOnce.set(planned, { step, notices: [...notices] });
      }
      const allRows = this.outputs.after(key, caller, step, fitted.allRows);
      const training = allRows?.take(rows.table.rowIds) ??
        caller.transformTraining(step, rows, (notice) => notices.push(notice));
      const leftOut = fitted.countLeftOut("training", planned, rows.table, training);
      fitted.links.push({ step, notices, training, leftOut, allRows });
    }
    return fitted;
  }

  private callerFor(run: string | undefined): StageCaller {
    const { workload, registry } = this;
    const { label: { column, classes, positive }, sparkVersion } = workload.plan;
    return new StageCaller({
      registry,
      sparkVersion,
      run,
      label: column,
      labelsOf: (table) => ({ classes, positive, labels: labelsOf(workload, table) }),
    });
  }
}

function fitStep(caller: StageCaller, planned: PlannedStage, rows: TrainingRows): Fit {
  const notices: Notice[] = [];
  return { step: caller.fit(planned, rows, (notice) => notices.push(notice)), notices };
}
