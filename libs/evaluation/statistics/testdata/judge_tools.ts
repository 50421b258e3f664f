import { judge } from "../mod.ts";

/** A healthy run with this score, against a baseline of 0.5. */
export function runOf(score, more = {}) {
  return {
    seed: 1,
    trainRows: 80,
    testRows: 20,
    skipped: [],
    trainCounts: [40, 40],
    confusion: [[9, 1], [2, 8]],
    metrics: { score },
    baselineAnswers: { score: "shares" },
    baseline: { score: 0.5 },
    warnings: [],
    ...more,
  };
}

/** Judges models given by name, each as its runs or just their scores. */
export function judged(models, more = {}) {
  return judge({
    name: "trial",
    rows: 100,
    classes: ["no", "yes"],
    positive: 1,
    metrics: [{ name: "score", range: [0, 1], reads: "probabilities" }],
    models: Object.entries(models).map(([name, runs]) => ({
      name,
      runs: runs.map((run) => typeof run === "number" ? runOf(run) : run),
    })),
    resampling: "random",
    swept: false,
    scoresTrainingRows: false,
    warnings: [],
    ...more,
  });
}
