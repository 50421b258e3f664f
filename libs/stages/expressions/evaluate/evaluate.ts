/** Evaluates a checked expression a column at a time. */
import type { Column } from "@perspec/table";
import { pointingAt } from "../errors.ts";
import { type Call, type Expression, type Failure, isPresent, type Scalar } from "../expression.ts";
import type { Span } from "../syntax/ast.ts";
import { align, type Aligned, indexMask } from "./align.ts";
import { computeItems } from "./kernels.ts";
import { chooseWherePresent, chooseWhereTrue, select } from "./select.ts";
import { constantVector, itemIndex, toVector, type Vector } from "./vector.ts";

/** The rows in which one part of an expression made a missing value of present ones. */
export interface FailedRows {
  readonly failure: Failure;
  readonly span: Span;
  /** How many rows the part was computed for, and in how many of them it failed. */
  readonly tried: number;
  readonly count: number;
  /** The part's first argument in the first of those rows. */
  readonly example: Scalar;
}

/**
 * Whether SQL, which goes row by row, would compute a node for this row. Here every branch is
 * computed for all rows, but a failure in a branch that is not taken must not be counted.
 */
type IsReached = (row: number) => boolean;

/** The rows to evaluate for. */
export interface Rows {
  readonly rows: number;
  column(name: string): Exclude<Column, { type: "vector" }>;
}

class Evaluator {
  readonly failures: FailedRows[] = [];
  private readonly columns = new Map<string, Vector>();

  constructor(private readonly table: Rows) {}

  evaluate(node: Expression, isReached: IsReached): Vector {
    if (node.kind === "literal") return constantVector(node.value);
    if (node.kind === "column") return this.column(node.column.name);
    if (node.name === "case") return this.caseWhen(node, isReached);
    if (node.name === "coalesce") return this.coalesce(node, isReached);
    if (node.name === "and" || node.name === "or") return this.connective(node, isReached);
    return this.call(node, node.args.map((arg) => this.evaluate(arg, isReached)), isReached);
  }

  private column(name: string): Vector {
    if (!this.columns.has(name)) this.columns.set(name, toVector(this.table.column(name)));
    return this.columns.get(name)!;
  }

  private call(node: Call, args: readonly Vector[], isReached?: IsReached): Vector {
    const { name, definition, type, span } = node;
    const isText = type === "text";
    const hasText = isText || args.some(({ items }) => Array.isArray(items));
    const aligned = align(args, this.table.rows, hasText);
    const items = pointingAt({ span }, () => computeItems(name, definition, isText, aligned));
    const result = { items, indexing: aligned.indexing };
    if (isReached) this.countFailures(node, aligned, result, isReached);
    return result;
  }

  private countFailures(node: Call, { args }: Aligned, result: Vector, isReached: IsReached): void {
    const { acceptsMissing, failure = "undefined-result" } = node.definition;
    const { items } = result;
    const canFail = node.type !== "boolean" || failure === "failed-cast";
    if (acceptsMissing || failure === "none" || !canFail) return;
    if (!(Array.isArray(items) ? items.includes(null) : items.includes(NaN))) return;
    const masks = args.map(indexMask);
    const hasArguments = (i: number): boolean =>
      args.every((arg, k) => isPresent(arg[i & masks[k]]));
    let [count, first] = [0, 0];
    for (let row = this.table.rows - 1; row >= 0; row--) {
      const i = itemIndex(result, row);
      if (isPresent(items[i]) || !hasArguments(i) || !isReached(row)) continue;
      count++;
      first = i;
    }
    if (count === 0) return;
    let tried = 0;
    for (let row = 0; row < this.table.rows; row++) {
      if (failure !== "failed-cast" || hasArguments(itemIndex(result, row))) tried++;
    }
    // Infinity over infinity is undefined too.
    const isOther = failure === "division-by-zero" && args[1][first & masks[1]] !== 0;
    this.failures.push({
      failure: isOther ? "undefined-result" : failure,
      span: node.span,
      tried,
      count,
      example: args[0][first & masks[0]],
    });
  }

  private connective(node: Call, isReached: IsReached): Vector {
    const decisive = node.name === "or" ? 1 : 0;
    let result = this.evaluate(node.args[0], isReached);
    for (const arg of node.args.slice(1)) {
      const isOpen: IsReached = (row) =>
        result.items[itemIndex(result, row)] !== decisive && isReached(row);
      result = this.call(node, [result, this.evaluate(arg, isOpen)]);
    }
    return result;
  }

  private caseWhen({ args }: Call, isReached: IsReached): Vector {
    const last = (args.length - 1) / 2;
    const choices = new Uint16Array(this.table.rows).fill(last);
    const takes = (branch: number): IsReached => (row) => choices[row] === branch && isReached(row);
    const branches: Vector[] = [];
    for (let branch = 0; branch < last; branch++) {
      chooseWhereTrue(choices, this.evaluate(args[2 * branch], takes(last)), branch, last);
      branches.push(this.evaluate(args[2 * branch + 1], takes(branch)));
    }
    return select(choices, [...branches, this.evaluate(args.at(-1)!, takes(last))]);
  }

  private coalesce({ args }: Call, isReached: IsReached): Vector {
    const last = args.length - 1;
    const choices = new Uint16Array(this.table.rows).fill(last);
    const branches = args.map((arg, branch) => {
      const value = this.evaluate(arg, (row) => choices[row] === last && isReached(row));
      if (branch < last) chooseWherePresent(choices, value, branch, last);
      return value;
    });
    return select(choices, branches);
  }
}

export interface Evaluation {
  readonly vector: Vector;
  readonly failures: readonly FailedRows[];
}

export function evaluateRows(expression: Expression, rows: Rows): Evaluation {
  const evaluator = new Evaluator(rows);
  return { vector: evaluator.evaluate(expression, () => true), failures: evaluator.failures };
}
