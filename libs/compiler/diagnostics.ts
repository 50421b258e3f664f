import {
  formatProblem,
  type Location,
  messageOf,
  type OptionPath,
  type Problem,
  quoted,
  UserError,
  type Warning,
} from "@perspec/diagnostics";
import type { Spec } from "@perspec/dsl";
import {
  type CheckContext,
  checkContext,
  type ModelCheckContext,
  type Plugin,
} from "@perspec/plugin";
import { locateProblem } from "./locate_problem.ts";
import type { DataProfile } from "./profile.ts";

export type LocatedWarning = Warning & { readonly location?: Location };

/** What a plugin said when it was asked to check something. */
export interface Opinion<T> {
  /** Undefined if it threw. */
  readonly answer?: T;
  readonly refusals: readonly Problem[];
  readonly warnings: readonly Parameters<CheckContext["warn"]>[0][];
}

/** Calls a plugin's `schema` or `check`. What it throws counts as a refusal, under its name. */
export function consult<T>(
  plugin: Plugin,
  ask: (context: ModelCheckContext) => T,
): Opinion<T> {
  const refusals: Problem[] = [];
  const warnings: Opinion<T>["warnings"][number][] = [];
  try {
    const answer = ask(
      checkContext({ error: (p) => refusals.push(p), warn: (w) => warnings.push(w) }),
    );
    return { answer, refusals, warnings };
  } catch (thrown) {
    const who = `${plugin.kind} ${quoted(plugin.name)}`;
    const problems = thrown instanceof UserError
      ? thrown.problems.map((problem) => ({ ...problem, message: `${problem.message} (${who})` }))
      : [{ message: `The ${who} failed while it was being checked: ${messageOf(thrown)}` }];
    return { refusals: [...refusals, ...problems], warnings };
  }
}

function distinct<T>(items: readonly T[], keyOf: (item: T) => string): T[] {
  return [...new Map(items.map((item) => [keyOf(item), item])).values()];
}

/** Collects mistakes and warnings, and places them in a spec. */
export class Diagnostics {
  constructor(
    readonly spec: Spec,
    private readonly locateCell?: DataProfile["locate"],
    private readonly found: Problem[] = [],
    private readonly noted: LocatedWarning[] = [],
  ) {}

  /** The same collection, placing in a variant of the spec. */
  within(spec: Spec): Diagnostics {
    return new Diagnostics(spec, this.locateCell, this.found, this.noted);
  }

  get count(): number {
    return this.found.length;
  }

  /** Each mistake once: those in the experiment file in its order, then the others. */
  get problems(): Problem[] {
    const lineOf = ({ location }: Problem): number =>
      location && location.file === this.spec.file ? location.line ?? 0 : Number.MAX_SAFE_INTEGER;
    const columnOf = (problem: Problem): number =>
      problem.location?.file === this.spec.file ? problem.location?.column ?? 0 : 0;
    return distinct(this.found, formatProblem)
      .sort((a, b) => lineOf(a) - lineOf(b) || columnOf(a) - columnOf(b));
  }

  get warnings(): LocatedWarning[] {
    return distinct(this.noted, ({ message }) => message);
  }

  /** Adds a problem whose `option`, if it has one, lies below `at`. */
  refuse(at: OptionPath, problem: Problem): void {
    const option = [...at, ...problem.option ?? []];
    const placed = locateProblem(
      { ...problem, option },
      undefined,
      this.spec.locate,
      this.locateCell,
    );
    this.found.push(placed);
  }

  /** As `refuse`, where the key is at fault and not its value. */
  refuseKey(at: OptionPath, problem: Problem): void {
    this.refuse(at, { ...problem, location: this.spec.locate(at, "key") });
  }

  /** Takes back what was said about one spot, for something more to the point. */
  retract(at: OptionPath): void {
    const kept = this.found.filter(({ option }) => JSON.stringify(option) !== JSON.stringify(at));
    this.found.splice(0, Infinity, ...kept);
  }

  warn({ code, message, location }: LocatedWarning, at?: OptionPath): void {
    location ??= at && this.spec.locate(at, "key");
    this.noted.push(location ? { code, message, location } : { code, message });
  }

  /** Adds all that a plugin said of the call at `at`. */
  hear(at: OptionPath, { refusals, warnings }: Opinion<unknown>): void {
    for (const problem of refusals) this.refuse(at, problem);
    for (const warning of warnings) this.warn(warning, [...at, ...warning.option ?? []]);
  }
}
