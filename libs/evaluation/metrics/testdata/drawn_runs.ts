import { seededRandom } from "@perspec/random";
import { addCurveCounts, countCurves, curveRequest } from "../curve_counts.ts";

export const TWO_CLASSES = { classes: [0, 1], positive: 1 };

const sigmoid = (logit) => 1 / (1 + Math.exp(-logit));

/** Ways in which a model may turn the same true log odds into a probability and a score. */
export const OUTPUTS = {
  "spread out": (logit) => [sigmoid(logit)],
  "crowded near 0": (logit) => [1e-8 * sigmoid(logit)],
  "crowded near 1": (logit) => [1 - 1e-10 * sigmoid(-logit)],
  "in a narrow band around 0.5": (logit) => [0.5 + 1e-7 * logit],
  "in a narrow band around a rare class's rate": (logit) => [0.045 + 1e-8 * logit],
  "rounded to 0 and 1, with finer scores": (logit) => [sigmoid(300 * logit), 300 * logit],
  "tied": (logit) => [Math.round(5 * sigmoid(logit)) / 5],
};

export function drawRun(output, rows, seed, offset = -2) {
  const random = seededRandom(seed, "run");
  const logits = Array.from({ length: rows }, () => offset + 4 * (random() - random()));
  const outputs = logits.map(output);
  return {
    ...TWO_CLASSES,
    labels: logits.map((logit) => Number(random() < sigmoid(logit))),
    probabilities: Float64Array.from(outputs.flatMap(([p]) => [1 - p, p])),
    scores: Float64Array.from(outputs.flatMap(([p, score = p]) => [-score, score])),
  };
}

export function joinRuns(runs) {
  const join = (name) => Float64Array.from(runs.flatMap((run) => [...run[name]]));
  const [labels, probabilities, scores] = ["labels", "probabilities", "scores"].map(join);
  return { ...runs[0], labels, probabilities, scores };
}

export function countRuns(runs, request = curveRequest(runs[0], 1)) {
  return runs.map((run) => countCurves(run, request))
    .reduce((total, more) => addCurveCounts(total, more, request));
}
