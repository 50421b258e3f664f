import {
  continuousLabelError,
  findClasses,
  findContinuousLabel,
  profileDataset,
} from "@perspec/compiler";
import { UserError } from "@perspec/diagnostics";
import type { Dataset, Label } from "@perspec/plugin";

const POSITIVE = /^(y|yes|t|true|1|pos|positive|ja|oui|si|sí)$/i;
const NEGATIVE = /^(n|no|false|0|neg|negative|none|nein|non|normal|(no|not|non)[\s_-].*)$/i;

/** The label of a starter experiment. */
export interface StarterLabel {
  readonly column: string;
  readonly classes: readonly Label[];
  /** For two classes. */
  readonly positive?: Label;
  /** How many times as many rows the largest class has as the smallest. */
  readonly imbalance: number;
}

/** The class that its name marks as positive, or else the last, as in any experiment. */
function choosePositiveClass([first, last]: readonly Label[]): Label {
  if (typeof first !== "string" || POSITIVE.test(String(last))) return last;
  return POSITIVE.test(first) || (NEGATIVE.test(String(last)) && !NEGATIVE.test(first))
    ? first
    : last;
}

/** Throws a `UserError` if the column cannot be a label. `expr` is what computed it. */
export function starterLabel(dataset: Dataset, column: string, expr?: string): StarterLabel {
  const profile = profileDataset(dataset, column);
  const counts = profile.labelCounts.map(([, count]) => count);
  const amount = findContinuousLabel(profile, column);
  if (amount) throw new UserError(continuousLabelError({ ...amount, expr }));
  const classes = findClasses(profile, column);
  return {
    column,
    classes,
    positive: classes.length === 2 ? choosePositiveClass(classes) : undefined,
    imbalance: Math.max(...counts) / Math.min(...counts),
  };
}
