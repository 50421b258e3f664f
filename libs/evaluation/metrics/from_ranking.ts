import { defineMetric, type Metric } from "@perspec/plugin";
import { averageOptions, averageTitle, checkAverage } from "./average.ts";
import { areaUnderRoc, averagePrecision, mapRankings, type Ranking } from "./ranking.ts";

const options = averageOptions(["macro", "binary"]);

function areaMetric<const Name extends string>(
  name: Name,
  description: string,
  area: (ranking: Ranking) => number,
): Metric<Name, typeof options> {
  return defineMetric({
    name,
    description: `${description} Of two classes, it is that of the positive one. Of more, each ` +
      "is set against the rest.",
    options,
    range: [0, 1],
    pooling: "predictions",
    check(input, { average }, context) {
      if (input.classes.length === 2) return;
      checkAverage(name, { chosen: average, fallback: "macro" }, input, context);
    },
    variant: ({ average }) => average === "macro" ? undefined : average,
    title: ({ average }, input) =>
      average === "binary" ? averageTitle(name, average, input) : undefined,
    score(scored, { average }) {
      const areas = mapRankings(scored, area, average === "binary");
      return areas.reduce((sum, one) => sum + one, 0) / areas.length;
    },
  });
}

export const rocAuc = areaMetric(
  "rocAuc",
  "The area under the ROC curve: the chance that a positive row is ranked above a negative one.",
  areaUnderRoc,
);

export const prAuc = areaMetric(
  "prAuc",
  "The area under the precision-recall curve, as average precision.",
  averagePrecision,
);
