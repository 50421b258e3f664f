import type { Diagnostics } from "../diagnostics.ts";
import type { DraftPipeline } from "../draft.ts";
import type { Candidate, Pipeline } from "../plan.ts";
import type { Columns } from "./columns.ts";
import { type Flow, followStages } from "./follow_stages.ts";
import { checkLabelWrites } from "./label_writes.ts";
import { type ModelSetting, planModel } from "./plan_model.ts";

/** Checks pipelines against the prepared columns. A list of stages is followed once, however shared. */
export class PipelinePlanner {
  private readonly flows = new Map<DraftPipeline["stages"], Flow>();
  private readonly checked = new Set<Flow>();

  constructor(
    private readonly startColumns: () => Columns,
    private readonly sparkVersion: ModelSetting["sparkVersion"],
    private readonly diagnostics: Diagnostics,
  ) {}

  flowOf({ stages, spec }: DraftPipeline): Flow {
    const flow = this.flows.get(stages) ??
      followStages(stages, this.startColumns(), this.sparkVersion, this.diagnostics.within(spec));
    this.flows.set(stages, flow);
    return flow;
  }

  /** Undefined if the pipeline, or any of its candidates, has an error. */
  async plan(drafted: DraftPipeline, setting: ModelSetting): Promise<Pipeline | undefined> {
    if (!drafted.candidates) return await this.planOne(drafted, setting);
    const candidates: Candidate[] = [];
    for (const candidate of drafted.candidates) {
      const pipeline = await this.planOne(candidate, setting);
      if (pipeline) candidates.push({ ...pipeline, values: candidate.values });
    }
    if (candidates.length < drafted.candidates.length) return undefined;
    const { values: _, ...first } = candidates[0];
    return { ...first, name: drafted.name, candidates };
  }

  private async planOne(
    drafted: DraftPipeline,
    setting: ModelSetting,
  ): Promise<Pipeline | undefined> {
    const flow = this.flowOf(drafted);
    const within = this.diagnostics.within(drafted.spec);
    if (!this.checked.has(flow)) {
      await checkLabelWrites(flow, setting.label, setting.engine, within);
    }
    this.checked.add(flow);
    return await planModel(drafted, flow, setting, within);
  }
}
