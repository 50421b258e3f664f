import { grouped, type Warning } from "@perspec/diagnostics";
import { orAcknowledge, toYaml } from "../advice.ts";
import type { LeakContext } from "../input.ts";
import type { LabelSample } from "./label_sample.ts";

const CODE = "label-leak";

/** How columns give the label. */
export type LeakRule =
  /** One column is the label in another spelling. */
  | "copy"
  /** It is filled in, or missing, for one class only. */
  | "missing"
  /** Each of its values belongs to one class. */
  | "values"
  /** It is a measurement with a boundary between the classes, which an honest feature may be too. */
  | "boundary"
  /** It is named after the label, and is far stronger than the other features. */
  | "name"
  /** A sum, with or without weights, a product or a ratio of two or three columns has such a boundary. */
  | "formula"
  /** Each combination of the categories or ranges of two or three columns belongs to one class. */
  | "combination"
  /** The experiment's score is near perfect, and rests on two or three columns. */
  | "score";

export interface Finding {
  readonly columns: readonly string[];
  readonly rule: LeakRule;
  readonly evidence: string;
}

/** `all 400 rows`, or `1,150 of 1,200 sampled rows`. */
export function describeCorrect(
  correct: number,
  { rows }: LabelSample,
  context: LeakContext,
): string {
  const share = correct === rows.length ? "all" : `${grouped(correct)} of`;
  return `${share} ${grouped(rows.length)} ${
    rows.length < context.rows.length ? "sampled " : ""
  }rows`;
}

export function labelWarning(
  { table }: LeakContext,
  { columns, rule, evidence }: Finding,
): Warning {
  const line = columns.every((name) => table.has(name))
    ? `, or add prepare: ${toYaml([{ drop: { columns } }])}`
    : "";
  const advice = columns.length === 1
    ? `If it is known only after the outcome, leave it out of the features${line}. ` +
      orAcknowledge("it is known before", CODE)
    : `Leave those that are known only after the outcome out of the features${line}. ` +
      orAcknowledge("all are known before", CODE);
  return {
    code: CODE,
    data: { column: columns[0], columns, rule, evidence },
    message: `${evidence} ${advice}`,
  };
}
