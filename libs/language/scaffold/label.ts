import { findClasses, profileDataset } from "@perspec/compiler";
import { defineError, grouped, quoted, UserError } from "@perspec/diagnostics";
import type { Dataset, Label } from "@perspec/plugin";
import { sqlName, toYaml } from "./yaml_text.ts";

/** Numbers with more distinct values than this are amounts, if many of the values are rare. */
const MAX_NUMBERED_CLASSES = 30;
const MAX_RARE_SHARE = 0.1;
const RARE_ROWS = 3;

const POSITIVE = /^(y|yes|t|true|1|pos|positive|ja|oui|si|sí)$/i;
const NEGATIVE = /^(n|no|false|0|neg|negative|none|nein|non|normal|(no|not|non)[\s_-].*)$/i;

const labelIsAmount = defineError<{ column: string; values: number; median: number }>(
  "label-continuous",
  ({ column, values, median }) => ({
    message: `The label ${quoted(column)} looks like a continuous amount: it has ${
      grouped(values)
    } distinct values`,
    hint: "Perspec predicts classes. Name another column, or write an experiment that makes " +
      `classes with bucketize or derive, as in label: high and prepare: ${
        toYaml([
          { derive: { as: "high", expr: `${sqlName(column)} > ${median}` } },
          { drop: { columns: [column] } },
        ])
      }.`,
  }),
);

/** The label of a starter experiment. */
export interface StarterLabel {
  readonly column: string;
  readonly classes: readonly Label[];
  /** For two classes. */
  readonly positive?: Label;
  /** The share of the rows that the smallest class has. */
  readonly rarestShare: number;
}

function amountError({ table }: Dataset, column: string): UserError {
  const sorted = table.numbers(column).filter(Number.isFinite).sort();
  const median = sorted[(sorted.length - 1) >> 1];
  return new UserError(labelIsAmount({ column, values: new Set(sorted).size, median }));
}

/** The class that its name marks as positive, or else the last, as in any experiment. */
function choosePositiveClass([first, last]: readonly Label[]): Label {
  if (typeof first !== "string" || POSITIVE.test(String(last))) return last;
  return POSITIVE.test(first) || (NEGATIVE.test(String(last)) && !NEGATIVE.test(first))
    ? first
    : last;
}

/** Throws a `UserError` if the column cannot be a label. */
export function starterLabel(dataset: Dataset, column: string): StarterLabel {
  const profile = profileDataset(dataset, column);
  const counts = profile.labelCounts.map(([, count]) => count);
  const isAmount = typeof profile.labelCounts[0]?.[0] === "number" &&
    counts.length > MAX_NUMBERED_CLASSES &&
    counts.filter((count) => count < RARE_ROWS).length > MAX_RARE_SHARE * counts.length;
  if (isAmount) throw amountError(dataset, column);
  const classes = findClasses(profile, column);
  return {
    column,
    classes,
    positive: classes.length === 2 ? choosePositiveClass(classes) : undefined,
    rarestShare: Math.min(...counts) / counts.reduce((total, count) => total + count),
  };
}
