import { defineMetric, type Scored } from "@perspec/plugin";
import { areaUnderRoc, averagePrecision, mapRankings, type Ranking } from "./ranking.ts";

const MANY_CLASSES = "With many classes, the plain mean of each against the rest.";

function meanArea(scored: Scored, area: (ranking: Ranking) => number): number {
  const areas = mapRankings(scored, area);
  return areas.reduce((sum, one) => sum + one, 0) / areas.length;
}

export const rocAuc = defineMetric({
  name: "rocAuc",
  description: "The area under the ROC curve: the chance that a positive row is ranked above " +
    `a negative one. ${MANY_CLASSES}`,
  range: [0, 1],
  score: (scored) => meanArea(scored, areaUnderRoc),
});

export const prAuc = defineMetric({
  name: "prAuc",
  description: `The area under the precision-recall curve, as average precision. ${MANY_CLASSES}`,
  range: [0, 1],
  score: (scored) => meanArea(scored, averagePrecision),
});
