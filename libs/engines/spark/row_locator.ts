import { locateProblem, type ResolvedSpec } from "@perspec/compiler";
import { type Problem, UserError } from "@perspec/diagnostics";

/** Spark does not know the line that a row is on, so a cell is named by its row's number. */
export class RowLocator {
  /** A test file's rows count on from the data's. */
  firstTestRow = Infinity;

  constructor(private readonly resolved: ResolvedSpec) {}

  /** The same error, with its options and cells located if it is a `UserError`. */
  located(error: unknown): unknown {
    if (!(error instanceof UserError)) return error;
    return new UserError(
      error.problems.map((problem) =>
        locateProblem(this.withRow(problem), undefined, this.resolved.locate)
      ),
    );
  }

  private withRow({ cell, ...problem }: Problem): Problem {
    if (!cell) return problem;
    const { data, loop } = this.resolved;
    const [source, row] = cell.row < this.firstTestRow
      ? [data, cell.row]
      : [loop?.testData, cell.row - this.firstTestRow];
    const hint = `It is in row ${row} of ${source?.path}, counted from 0. ${problem.hint ?? ""}`;
    return { ...problem, hint: hint.trimEnd() };
  }
}
