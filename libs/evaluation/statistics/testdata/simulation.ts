/**
 * Measures how often intervals hold the true score, and how often tests find a difference that is
 * not there: `deno run -A libs/evaluation/statistics/testdata/simulation.ts`.
 *
 * Each data set is drawn afresh, split by a real loop and judged by `judge`. The model is the
 * nearest class mean, whose accuracy on new rows is known exactly.
 */
import jStat from "jstat";
import { metrics } from "@perspec/metrics";
import { seededRandom } from "@perspec/random";
import { loops } from "@perspec/splits";
import { inputOf, splitsOf, trainRowsOf } from "@perspec/splits/testing";
import { numberColumn, Table } from "@perspec/table";
import { judgedMetrics } from "../mod.ts";
import { judged, runOf } from "./judge_tools.ts";

const ROWS = 240;
const WIDTH = 4;
/** The class means are this far from 0 in each feature. */
const SIGNAL = 0.35;
/** The share of a feature's variance that the rows of a group, or close in time, have in common. */
const SHARED = 0.6;
const GROUP_ROWS = 6;
const PERSISTENCE = 0.8;

const accuracy = metrics.find(({ name }) => name === "accuracy");
const METRICS = judgedMetrics([{ metric: accuracy, options: accuracy.options.parse({}) }], {
  classes: ["no", "yes"],
  positive: 1,
});

export const DESIGNS = {
  "holdout, 10 repeats": { loop: "holdout", options: { repeat: 10, stratify: true } },
  "holdout, 30 repeats": { loop: "holdout", options: { repeat: 30 } },
  "kfold, 5 folds": { loop: "kfold", options: { k: 5 } },
  "kfold, 10 folds, 3 repeats": { loop: "kfold", options: { k: 10, repeat: 3, stratify: true } },
  "holdout by group, 10 repeats": { loop: "holdout", options: { repeat: 10, group: "key" } },
  "kfold by group, 5 folds": { loop: "kfold", options: { group: "key", stratify: true } },
  "kfold by group, 5 folds, 4 repeats": { loop: "kfold", options: { group: "key", repeat: 4 } },
  "timeSplit, 5 windows": { loop: "timeSplit", options: { column: "key", gap: 10 } },
};

/** Rows with features for two models that are equally good. Groups have one label; in time it persists. */
function draw({ group, column }, signal, random) {
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const [labels, rows, keys] = [[], [], []];
  let [label, common] = [0, new Array(2 * WIDTH).fill(0)];
  for (let row = 0; row < ROWS; row++) {
    const kept = row === 0 ? 0 : group ? Number(row % GROUP_ROWS > 0) : column ? PERSISTENCE : 0;
    if (random() >= kept) label = Number(random() < 0.5);
    common = common.map((last) => kept * last + Math.sqrt(1 - kept ** 2) * normal());
    const mean = label ? signal : -signal;
    rows.push(common.map((x) => mean + Math.sqrt(SHARED) * x + Math.sqrt(1 - SHARED) * normal()));
    labels.push(label);
    keys.push(group ? Math.floor(row / GROUP_ROWS) : row);
  }
  return { labels, rows, table: Table.of([["key", numberColumn(keys)]]) };
}

const dot = (a, b) => a.reduce((sum, x, i) => sum + x * b[i], 0);

function evaluate({ labels, rows }, split, first, signal) {
  const featuresOf = (row) => rows[row].slice(first, first + WIDTH);
  const train = trainRowsOf(split);
  const members = [0, 1].map((k) => train.filter((row) => labels[row] === k));
  const [low, high] = members.map((own) =>
    Array.from({ length: WIDTH }, (_, j) =>
      own.reduce((sum, row) => sum + rows[row][first + j], 0) / own.length || 0)
  );
  const weights = high.map((x, j) => x - low[j]);
  const cut = dot(weights, high.map((x, j) => (x + low[j]) / 2));
  const confusion = [[0, 0], [0, 0]];
  for (const row of split.test) confusion[labels[row]][Number(dot(weights, featuresOf(row)) > cut)]++;
  const commonest = Number(members[1].length > members[0].length);
  const [centre, norm] = [dot(weights, weights.map(() => signal)), Math.hypot(...weights)];
  const right = (margin) => jStat.normal.cdf(margin / norm, 0, 1);
  return {
    truth: (right(centre - cut) + right(centre + cut)) / 2,
    run: runOf(undefined, {
      confusion,
      metrics: { accuracy: (confusion[0][0] + confusion[1][1]) / split.test.length },
      trainCounts: members.map((own) => own.length),
      testRows: split.test.length,
      groups: split.groups,
      baselineAnswers: { accuracy: commonest },
      baseline: { accuracy: jStat.sum(confusion[commonest]) / split.test.length },
    }),
  };
}

async function experiment({ loop, options }, signal, random) {
  const data = draw(options, signal, random);
  const plugin = loops.find(({ name }) => name === loop);
  const splits = splitsOf(plugin, options, inputOf(data.labels, data.table));
  const [a, b] = [0, WIDTH].map((first) => splits.map((one) => evaluate(data, one, first, signal)));
  const { resampling } = plugin.check(plugin.options.parse(options), {});
  const runsOf = (model) => model.map(({ run }) => run);
  const result = await judged({ a: runsOf(a), b: runsOf(b) }, { resampling, metrics: METRICS });
  return { result, truth: jStat.mean(a.map(({ truth }) => truth)) };
}

/** Shares of the trials that have a test. The true score is the mean accuracy on new rows over all training sets. */
export async function simulate(design, trials) {
  const random = seededRandom(1, "coverage");
  const [real, noise] = [[], []];
  for (let trial = 0; trial < trials; trial++) {
    real.push(await experiment(design, SIGNAL, random));
    noise.push(await experiment(design, 0, random));
  }
  const truth = jStat.mean(real.map(({ truth }) => truth));
  function share(all, test) {
    const tested = all.filter(({ result }) => result.comparisons[0].p !== null);
    return tested.filter(({ result }) => test(result)).length / tested.length;
  }
  return {
    covered: share(real, ({ models: [{ summary: { accuracy: { ci95: [low, high] } } }] }) =>
      low <= truth && truth <= high),
    falseDifference: share(real, ({ comparisons: [{ p }] }) => p < 0.05),
    falseWin: share(noise, ({ models: [{ versusBaseline }] }) => versusBaseline.outcome === "better"),
  };
}

if (import.meta.main) {
  console.log("| Loop | Interval holds | Equal models differ | Noise beats the baseline |");
  for (const [name, design] of Object.entries(DESIGNS)) {
    const shares = Object.values(await simulate(design, Number(Deno.args[0] ?? 2000)));
    console.log(`| ${name} | ${shares.map((x) => `${(100 * x).toFixed(1)}%`).join(" | ")} |`);
  }
}
