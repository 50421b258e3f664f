import { type FitContext, modelFitContext, type ModelLookup } from "@perspec/plugin";

/** A member's own job, for the threads that join its fit. */
export interface MemberJob {
  readonly name: string;
  readonly job: unknown;
}

/** The context for member `index` of `count`, which are fitted in turn. */
export function memberContext(
  context: FitContext,
  name: string,
  index: number,
  count: number,
): FitContext {
  return modelFitContext({
    ...context,
    // Two members with the same options still draw differently.
    seed: context.seed + index,
    shareWork: (job) => context.shareWork({ name, job } satisfies MemberJob),
    progress: (share) => context.progress((index + share) / count),
  });
}

export function joinMember({ name, job }: MemberJob, lookup: ModelLookup): void {
  const model = lookup.model(name);
  (model.runSharedWork ?? model.assist)?.call(model, job, lookup);
}
