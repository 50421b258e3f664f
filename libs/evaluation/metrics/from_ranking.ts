import { defineMetric, type Metric } from "@perspec/plugin";
import { averageOptions, averageTitle, checkAverage } from "./average.ts";
import { areaUnderRoc, averagePrecision, mapRankings, type Ranking } from "./ranking.ts";

const options = averageOptions(["macro", "binary"]);

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** The expected average precision of a random order, which is above the share of positive rows. */
function averagePrecisionAtRandom(positives: number, rows: number): number {
  let harmonic = 0;
  for (let rank = rows; rank > 0; rank--) harmonic += 1 / rank;
  return (positives - 1 + (rows - positives) * harmonic / rows) / (rows - 1);
}

function areaMetric<const Name extends string>(
  name: Name,
  description: string,
  area: (ranking: Ranking) => number,
  areaAtRandom: (positives: number, rows: number) => number,
): Metric<Name, typeof options> {
  return defineMetric({
    name,
    description: `${description} Of two classes, it is that of the positive one. Of more, each ` +
      "is set against the rest.",
    options,
    range: [0, 1],
    reads: "probabilities",
    pooling: "predictions",
    check(input, { average }, context) {
      if (input.classes.length === 2) return;
      checkAverage(name, { chosen: average, fallback: "macro" }, input, context);
    },
    variant: ({ average }) => average === "macro" ? undefined : average,
    title: ({ average }, input) =>
      average === "binary" ? averageTitle(name, average, input) : undefined,
    score: (scored, { average }) => mean(mapRankings(scored, area, average === "binary")),
    scoreAtRandom(counts, { average }, { positive }) {
      const rows = counts.reduce((sum, count) => sum + count);
      const ranked = average === "binary" || counts.length === 2 ? [counts[positive]] : counts;
      return mean(
        ranked.filter((own) => own > 0 && own < rows).map((own) => areaAtRandom(own, rows)),
      );
    },
  });
}

export const rocAuc = areaMetric(
  "rocAuc",
  "The area under the ROC curve: the chance that a positive row is ranked above a negative one.",
  areaUnderRoc,
  () => 0.5,
);

export const prAuc = areaMetric(
  "prAuc",
  "The area under the precision-recall curve, as average precision.",
  averagePrecision,
  averagePrecisionAtRandom,
);
