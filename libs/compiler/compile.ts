import { type Problem, UserError, type Warning } from "@perspec/diagnostics";
import { planLabel } from "./classes.ts";
import { Diagnostics, type LocatedWarning } from "./diagnostics.ts";
import type { Draft, DraftPipeline } from "./draft.ts";
import { type Flow, followStages } from "./flow/follow_stages.ts";
import { type Measure, planModel } from "./flow/plan_model.ts";
import type { Locate, Pipeline, Plan } from "./plan.ts";
import type { DataProfile } from "./profile.ts";

export type { Measure };

export interface Compiled {
  readonly plan: Plan;
  readonly locate: Locate;
  /** The plan's warnings, with their places. */
  readonly warnings: readonly LocatedWarning[];
}

/** Adds what was found after compiling. */
export function withWarnings<C extends Compiled>(compiled: C, more: readonly Warning[]): C {
  const { plan, warnings } = compiled;
  return {
    ...compiled,
    plan: { ...plan, warnings: [...plan.warnings, ...more] },
    warnings: [...warnings, ...more],
  };
}

/** A reader's problem with no line in the data is best shown where the experiment names the data. */
function atData(problem: Problem, { data }: Draft): Problem {
  const { location, message } = problem;
  if (!location || location.line !== undefined || !data) return problem;
  const named = message.includes(location.file) ? message : `${message} (${location.file})`;
  return { ...problem, message: named, location: undefined };
}

function warnOfFitOnAll({ pipelines }: Draft, diagnostics: Diagnostics): void {
  const stages = pipelines.flatMap(({ stages }) => stages)
    .filter(({ options }) => options.fitOn === "all");
  if (stages.length === 0) return;
  const names = [...new Set(stages.map(({ name }) => name))];
  const subject = names.length === 1
    ? `The stage ${names[0]} learns`
    : `The stages ${names.slice(0, -1).join(", ")} and ${names.at(-1)} learn`;
  diagnostics.warn({
    code: "fit-on-all",
    message: `${subject} from all rows, test rows included, so the scores may be optimistic. ` +
      "Remove fitOn: all to learn from each run's training rows only.",
  }, [...stages[0].at, "fitOn"]);
}

/**
 * Checks a draft against its data, and throws one `UserError` with every mistake. In place of the
 * profile it takes the error from reading the data, or nothing where the draft has none to read.
 */
export async function compile(
  draft: Draft,
  profile: DataProfile | UserError | undefined,
  measure?: Measure,
): Promise<Compiled> {
  const known = profile instanceof UserError ? undefined : profile;
  const diagnostics = new Diagnostics(draft.spec, known?.locate);
  for (const problem of draft.problems) diagnostics.refuse([], problem);
  if (profile instanceof UserError) {
    for (const problem of profile.problems) diagnostics.refuse(["data"], atData(problem, draft));
  }
  if (!known) throw new UserError(diagnostics.problems);
  for (const warning of [...known.warnings, ...draft.warnings]) diagnostics.warn(warning);
  warnOfFitOnAll(draft, diagnostics);

  const label = planLabel(draft, known, diagnostics);
  const { name, data, swept, loop, metrics, importance, locate } = draft;
  const setting = { label, loop, rows: known.rows, measure };
  const flows = new Map<DraftPipeline["stages"], Flow>();
  const pipelines: Pipeline[] = [];
  for (const drafted of draft.pipelines) {
    const within = diagnostics.within(drafted.spec);
    const flow = flows.get(drafted.stages) ??
      followStages(drafted.stages, known.schema, draft.labelColumn, within);
    flows.set(drafted.stages, flow);
    const pipeline = await planModel(drafted, flow, setting, within);
    if (pipeline) pipelines.push(pipeline);
  }
  if (diagnostics.count > 0 || !label || !loop) throw new UserError(diagnostics.problems);

  const { warnings } = diagnostics;
  const plan: Plan = {
    name,
    ...data && { data },
    schema: known.schema,
    label,
    pipelines,
    swept,
    loop,
    metrics,
    ...importance && { importance },
    warnings: warnings.map(({ code, message }) => ({ code, message })),
  };
  return { plan, locate, warnings };
}
