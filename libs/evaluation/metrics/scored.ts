import type { Classes, Confusion, Scored } from "@perspec/plugin";
import { gather, type Numbers, rowLoops } from "@perspec/table";

type Rows = Pick<Scored, "labels" | "predicted" | "probabilities" | "scores">;

const NO_ROWS = new Float64Array(0);

/** The input of a metric that reads only the confusion matrix. */
export function scoredFromConfusion({ classes, positive }: Classes, confusion: Confusion): Scored {
  const [labels, predicted, probabilities, scores] = [NO_ROWS, NO_ROWS, NO_ROWS, NO_ROWS];
  return { classes, positive, confusion, labels, predicted, probabilities, scores };
}

/** Predictions together with their confusion matrix. */
export function scoredFromRows({ classes, positive }: Classes, rows: Rows): Scored {
  const { length } = classes;
  const counts = rowLoops.countPairs(rows.labels, rows.predicted, length);
  const confusion = classes.map((_, k) => [...counts.subarray(k * length, (k + 1) * length)]);
  return { ...rows, classes, positive, confusion };
}

/** The predictions for some of the rows. */
export function takeScored(scored: Scored, rows: Numbers): Scored {
  const width = scored.classes.length;
  return scoredFromRows(scored, {
    labels: gather(scored.labels, rows),
    predicted: gather(scored.predicted, rows),
    probabilities: gather(scored.probabilities, rows, width),
    scores: gather(scored.scores, rows, width),
  });
}
