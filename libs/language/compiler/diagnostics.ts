import {
  diagnosticKey,
  formatLocation,
  Notices,
  type OptionPath,
  type Problem,
  type Warning,
} from "@perspec/diagnostics";
import type { Spec } from "@perspec/dsl";
import { locateProblem, locatorFor } from "./locate_problem.ts";
import type { DataProfile } from "./profile.ts";
import type { CheckResult } from "./run_check.ts";

/** The variants of a sweep share most of their errors. */
function errorKey(problem: Problem): string {
  const { data, option, span, location } = problem;
  const where = location && formatLocation(location);
  return JSON.stringify([diagnosticKey(problem), data, option, span, where]);
}

/** Collects errors and warnings, and locates them in a spec. */
export class Diagnostics {
  constructor(
    readonly spec: Spec,
    private readonly locateCell?: DataProfile["locate"],
    private readonly errors: Problem[] = [],
    private readonly notices: Notices = new Notices(),
  ) {}

  /** The same collection, locating in a variant of the spec. */
  within(spec: Spec): Diagnostics {
    return new Diagnostics(spec, this.locateCell, this.errors, this.notices);
  }

  get count(): number {
    return this.errors.length;
  }

  /** Each error once: those in the experiment file in its order, then the others. */
  get problems(): Problem[] {
    const lineOf = ({ location }: Problem): number =>
      location && location.file === this.spec.file ? location.line ?? 0 : Number.MAX_SAFE_INTEGER;
    const columnOf = ({ location }: Problem): number =>
      location?.file === this.spec.file ? location?.column ?? 0 : 0;
    return [...new Map(this.errors.map((problem) => [errorKey(problem), problem])).values()]
      .sort((a, b) => lineOf(a) - lineOf(b) || columnOf(a) - columnOf(b));
  }

  get warnings(): Warning[] {
    return this.notices.warnings;
  }

  /** Adds an error whose `option`, if it has one, lies below `at`. */
  error(at: OptionPath, problem: Problem): void {
    const option = [...at, ...problem.option ?? []];
    const locate = locatorFor(this.spec);
    this.errors.push(locateProblem({ ...problem, option }, undefined, locate, this.locateCell));
  }

  /** As `error`, where the key is at fault and not its value. */
  errorAtKey(at: OptionPath, problem: Problem): void {
    this.error(at, { ...problem, location: this.spec.locate(at, "key") });
  }

  /** Removes the errors at one path, in favour of a more specific one. */
  retract(at: OptionPath): void {
    const kept = this.errors.filter(({ option }) => JSON.stringify(option) !== JSON.stringify(at));
    this.errors.splice(0, Infinity, ...kept);
  }

  warn({ option, span, ...warning }: Warning, at?: OptionPath): void {
    const path = at && [...at, ...option ?? []];
    const location = warning.location ??
      (path && ((span && this.spec.locateSpan(path, span)) ?? this.spec.locate(path, "key")));
    this.notices.add(location ? { ...warning, location } : warning);
  }

  /** Adds all that a plugin reported of the call at `at`. */
  addResult(at: OptionPath, { errors, warnings }: CheckResult<unknown>): void {
    for (const problem of errors) this.error(at, problem);
    for (const warning of warnings) this.warn(warning, at);
  }
}
