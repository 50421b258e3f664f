import type { Diagnostics } from "../diagnostics.ts";
import type { Candidate, Pipeline } from "../plan.ts";
import type { ResolvedPipeline } from "../resolved_spec.ts";
import type { Columns } from "./columns.ts";
import { type Flow, followStages } from "./follow_stages.ts";
import { checkLabelWrites } from "./label_writes.ts";
import { type ModelSetting, planModel } from "./plan_model.ts";

/** Checks pipelines against the prepared columns. A list of stages is followed once, however shared. */
export class PipelinePlanner {
  private readonly flows = new Map<ResolvedPipeline["stages"], Flow>();
  private readonly checked = new Set<Flow>();

  constructor(
    private readonly startColumns: () => Columns,
    private readonly sparkVersion: ModelSetting["sparkVersion"],
    private readonly diagnostics: Diagnostics,
  ) {}

  flowOf({ stages, spec }: ResolvedPipeline): Flow {
    const flow = this.flows.get(stages) ??
      followStages(stages, this.startColumns(), this.sparkVersion, this.diagnostics.within(spec));
    this.flows.set(stages, flow);
    return flow;
  }

  /** Undefined if the pipeline, or any of its candidates, has an error. */
  async plan(unplanned: ResolvedPipeline, setting: ModelSetting): Promise<Pipeline | undefined> {
    if (!unplanned.candidates) return await this.planOne(unplanned, setting);
    const candidates: Candidate[] = [];
    for (const candidate of unplanned.candidates) {
      const pipeline = await this.planOne(candidate, setting);
      if (pipeline) candidates.push({ ...pipeline, values: candidate.values });
    }
    if (candidates.length < unplanned.candidates.length) return undefined;
    const { values: _, ...first } = candidates[0];
    return { ...first, name: unplanned.name, candidates };
  }

  private async planOne(
    unplanned: ResolvedPipeline,
    setting: ModelSetting,
  ): Promise<Pipeline | undefined> {
    const flow = this.flowOf(unplanned);
    const within = this.diagnostics.within(unplanned.spec);
    if (!this.checked.has(flow)) {
      await checkLabelWrites(flow, setting.label, setting.engine, within);
    }
    this.checked.add(flow);
    return await planModel(unplanned, flow, setting, within);
  }
}
