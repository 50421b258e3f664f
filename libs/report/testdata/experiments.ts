import { addCurveCounts, countCurves, curveRequest, metrics } from "@perspec/metrics";
import { mostProbable, Registry } from "@perspec/plugin";
import { seededRandom } from "@perspec/random";
import { judge, judgedMetrics } from "@perspec/statistics";

/** Names that would run, load or break the layout if they did not stay text. */
export const HOSTILE = [
  '<script>document.title = "run"</script>',
  '"><img src="missing.png" onerror="document.title = \'run\'">',
  "</title></style></svg></pre><b id=injected>&amp;",
  "W".repeat(300),
  "顧客の年間購入金額の合計と平均の比率を表す列",
];

function drawScores(classes, rows, skill, random) {
  const labels = Array.from({ length: rows }, () => Math.floor(random() * classes.length));
  const probabilities = Float64Array.from(labels.flatMap((label) => {
    const odds = classes.map((_, k) => Math.exp(4 * random() + (k === label ? skill : 0)));
    const total = odds.reduce((sum, one) => sum + one);
    return odds.map((one) => one / total);
  }));
  const predicted = mostProbable(probabilities, classes.length);
  const confusion = classes.map(() => classes.map(() => 0));
  labels.forEach((label, row) => confusion[label][predicted[row]]++);
  return { classes, positive: 1, labels, predicted, probabilities, scores: probabilities, confusion };
}

function makePlan({ name, classes, models, columns, runs, metricNames }) {
  const makes = [{ name: columns[0], type: "vector", width: 40 }];
  const stage = { name, options: { as: name }, reads: columns, makes, removes: columns, leftOut: [] };
  return {
    name,
    schema: columns.map((name) => ({ name, type: "number" })),
    prepare: [stage],
    label: { column: name, classes, positive: 1 },
    pipelines: models.map(() => ({ stages: [stage], model: { name, options: { maxIter: 100 } } })),
    metrics: metricNames.map((name) => ({ name, key: name, options: {} })),
    loop: { name: "holdout", runs, scoresTrainingRows: false },
  };
}

function drawDescriptions(names) {
  const [title, caption] = names;
  const tree = (depth) => ({
    text: names[depth % names.length],
    detail: caption,
    children: depth < 3 ? [tree(depth + 1), tree(depth + 1)] : undefined,
  });
  return [
    { kind: "text", text: names.join("\n") },
    { kind: "table", columns: names, rows: names.map((name) => [name, 1234, -0.123456, NaN]) },
    { kind: "bars", bars: names.map((label, i) => ({ label, value: 3 - 4 * i })) },
    { kind: "tree", root: tree(0) },
  ].map((description) => ({ title, caption, ...description }));
}

/** The input of a report on drawn answers, in which each model is better than the one before. */
export async function reportInput({
  name = "trial",
  classes = ["no", "yes"],
  models = ["mlp"],
  columns = ["age", "job"],
  metricNames = ["accuracy", "rocAuc"],
  runs = 3,
  rows = 200,
  change = {},
  warnings = [],
} = {}) {
  const random = seededRandom(1, "report");
  const used = metricNames.map((name) => metrics.find((metric) => metric.name === name));
  const figures = (scored) => Object.fromEntries(used.map((m) => [m.name, m.score(scored, {})]));
  const curveCounts = new Map();
  const request = curveRequest({ classes, positive: 1 }, models.length);
  function drawRun(model, skill, run) {
    const scored = drawScores(classes, rows, skill, random);
    const counts = countCurves(scored, request);
    curveCounts.set(model, addCurveCounts(curveCounts.get(model), counts, request));
    return {
      seed: 1234 + run,
      trainRows: 2 * rows,
      testRows: rows,
      layers: [40, 5, classes.length],
      lossHistory: Array.from({ length: 101 }, (_, step) => 1 / (step + 1) + random() / 100),
      stop: "maxIter",
      skipped: [],
      trainCounts: classes.map(() => rows),
      confusion: scored.confusion,
      metrics: figures(scored),
      baselineAnswers: Object.fromEntries(metricNames.map((name) => [name, "shares"])),
      baseline: figures(drawScores(classes, rows, 0, random)),
      importance: columns.map((column) => ({ column, loss: random() / 10 })),
      warnings: [],
      ...change,
    };
  }
  const result = await judge({
    name,
    rows: 3 * rows,
    classes,
    positive: 1,
    metrics: judgedMetrics(used.map((metric) => ({ metric, options: {} })), { classes, positive: 1 }),
    resampling: "random",
    models: models.map((model, i) => ({
      name: model,
      runs: Array.from({ length: runs }, (_, run) => drawRun(model, 2 + i, run)),
    })),
    swept: models.length > 1,
    scoresTrainingRows: false,
    warnings: [{ code: "note", message: name }, ...warnings],
  });
  const provenance = {
    version: "1.2.3",
    experiment: `name: ${name}\nstages:\n  - dropMissing`,
    overrides: [`name=${name}`],
    data: [{ path: "private/folder/rows.csv", sha256: "ab".repeat(32) }],
    engine: "local",
  };
  const plan = makePlan({ name, classes, models, columns, runs, metricNames });
  const descriptions = new Map([[models.at(-1), drawDescriptions(columns)]]);
  return { result, plan, registry: Registry.of([]), curveCounts, descriptions, provenance };
}

const numbered = (count, stem) => Array.from({ length: count }, (_, i) => `${stem}${i}`);
const hostile = { name: HOSTILE.join(), models: HOSTILE, columns: HOSTILE,
  warnings: HOSTILE.map((message) => ({ code: "label-leak", message })),
  change: { tuned: Object.fromEntries(HOSTILE.map((name) => [name, name])) },
};

/** Experiments of every shape that the page lays out in its own way. */
export const SHAPES = {
  "two classes": {},
  "one run": { runs: 1 },
  "ten classes": { classes: numbered(10, ""), metricNames: metrics.map(({ name }) => name) },
  "sixty classes": { classes: numbered(60, "species "), columns: numbered(50, "column ") },
  "a sweep": { models: numbered(20, "layers=[auto,20,10,auto] maxIter="), metricNames: ["logLoss"] },
  "no scores": { change: { metrics: {}, lossHistory: undefined, layers: undefined } },
  "equal scores": { change: { metrics: { accuracy: 1, rocAuc: 1 }, lossHistory: [0, 0] } },
  "hostile names, two classes": { ...hostile, classes: HOSTILE.slice(1, 3) },
  "hostile names, a table of classes": { ...hostile, classes: HOSTILE },
  "hostile names, a map of classes": { ...hostile, classes: [...HOSTILE, ...numbered(9, "<i>")] },
};
