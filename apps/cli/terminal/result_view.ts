import { counted, grouped } from "@perspec/diagnostics";
import type { Sample } from "@perspec/runner";
import { grid, type GridColumn, section } from "./grid.ts";
import { showLayers } from "./plan_view.ts";
import { stdout } from "./streams.ts";
import { stripPlot } from "./strip_plot.ts";
import { figure, flow, MAX_ENTRIES_SHOWN, shortNumber, showVector, widthOf, wrap } from "./text.ts";
import type { Label, Result } from "perspec";

type ModelResult = Result["models"][number];

/** With more models than this, only the summary has room for all. */
const MAX_MODELS_IN_DETAIL = 3;
const MAX_CLASSES_IN_DETAIL = 12;
/** Classes with longer names head the confusion matrix by number. */
const WIDEST_CLASS_TITLE = 10;

/** Written out if it is mostly non-zeros, else as LIBSVM writes it, but counting from 0. */
function showFeatures({ width, entries }: Sample): string {
  if (entries.length * 2 < width) {
    const pairs = entries.slice(0, MAX_ENTRIES_SHOWN).map(([at, x]) => `${at}:${shortNumber(x)}`);
    return pairs.join(" ") + (entries.length > pairs.length ? " …" : "");
  }
  const values = new Map(entries);
  const length = Math.min(width, MAX_ENTRIES_SHOWN);
  return showVector(Array.from({ length }, (_, i) => values.get(i) ?? 0), width);
}

function samplesView(
  name: string,
  classes: readonly Label[],
  samples: readonly Sample[],
): string[] {
  const column = (title: string, cellOf: (sample: Sample) => unknown): GridColumn => ({
    title,
    cells: samples.map((sample) => String(cellOf(sample))),
  });
  return section(
    `${counted(samples.length, "prediction")} of ${name}, from the first run`,
    grid([
      { ...column("row", ({ row }) => row), alignRight: true },
      { ...column("label", ({ label }) => classes[label]), least: 16 },
      { ...column("features", showFeatures), least: 8 },
      { ...column("prediction", ({ predicted }) => classes[predicted]), least: 16 },
      {
        ...column(
          "probability",
          ({ probabilities, predicted }) => figure(probabilities[predicted]),
        ),
        alignRight: true,
      },
    ]),
  );
}

/** `31,649`, or `31,402 to 31,811` where the runs differ. */
function span(counts: readonly number[]): string {
  const [least, most] = [Math.min(...counts), Math.max(...counts)];
  return least === most ? grouped(least) : `${grouped(least)} to ${grouped(most)}`;
}

function runsView({ name, runs }: ModelResult, metric: string): string[] {
  const layers = runs.flatMap((run) => run.layers ? [run.layers] : []).sort((a, b) => a[0] - b[0]);
  const extremes = new Set([layers[0], layers.at(-1)].flatMap((one) => one ? showLayers(one) : []));
  const facts = `${span(runs.map((run) => run.trainRows))} training rows, ` +
    `${span(runs.map((run) => run.testRows))} test rows` +
    (extremes.size > 0 ? `, layers ${[...extremes].join(" to ")}` : "");
  const digits = String(runs.length).length;
  const scores = runs.map((run, i) =>
    `${String(i + 1).padStart(digits)}: ${figure(run.metrics[metric])}`
  );
  // Whole numbers are counts of misclassified rows, which a person can read; losses are drawn in the report.
  const history = runs[0].lossHistory ?? [];
  const errors = history.length > 0 && history.every(Number.isInteger)
    ? wrap(
      `Errors per epoch${runs.length > 1 ? " in run 1" : ""}: ${history.join(" ")}`,
      stdout.width - 2,
    )
    : [];
  return section(
    `${metric} of ${name}, ${runs.length > 1 ? "run by run" : "in its one run"}`,
    [...wrap(facts, stdout.width - 2), ...errors, ...flow(scores, stdout.width - 2, "", "   ")]
      .map((line) => `  ${line}`),
  );
}

function confusionView({ name, confusion, perClass, runs }: ModelResult): string[] {
  if (perClass.length > MAX_CLASSES_IN_DETAIL) return [];
  const names = perClass.map((entry) => String(entry.class));
  const numbered = names.some((label) => widthOf(label) > WIDEST_CLASS_TITLE);
  return section(
    `Confusion matrix of ${name}${runs.length > 1 ? ", all runs together" : ""}`,
    grid([
      {
        title: "label",
        cells: numbered ? names.map((label, k) => `#${k + 1} ${label}`) : names,
        least: 12,
      },
      ...names.map((predicted, k) => ({
        title: `as ${numbered ? `#${k + 1}` : predicted}`,
        cells: confusion.map((row) => grouped(row[k])),
        alignRight: true,
      })),
      ...(["precision", "recall", "f1"] as const).map((title) => ({
        title,
        cells: perClass.map((entry) => figure(entry[title])),
        alignRight: true,
      })),
    ]),
  );
}

function importanceView({ name, importance }: ModelResult, metric: string): string[] {
  if (!importance) return [];
  const top = importance.slice(0, 20);
  return section(
    `What shuffling a column costs ${name} in ${metric}`,
    grid([
      { title: "column", cells: top.map(({ column }) => column), least: 16 },
      { title: "mean", cells: top.map(({ mean }) => figure(mean)), alignRight: true },
      { title: "sd", cells: top.map(({ sd }) => figure(sd)), alignRight: true },
    ]),
  );
}

function summaryView({ models, baseline }: Result, metric: string, withPlot: boolean): string[] {
  const entries = [...models, { ...baseline, name: `baseline (${baseline.name})` }];
  const summaries = entries.map(({ summary }) => summary[metric]);
  const runs = models[0].runs.length;
  const spread = runs === 1 ? [] : [
    { title: "sd", cells: summaries.map(({ sd }) => figure(sd)), alignRight: true },
    {
      title: "95% interval",
      cells: summaries.map(({ ci95 }) => ci95?.map(figure).join(" to ") ?? "-"),
    },
  ];
  const strips = entries.map(({ name, runs }) => ({
    name,
    values: runs.flatMap(({ metrics }) => metrics[metric] ?? []),
  }));
  return section(`${metric} over ${counted(runs, "run")}`, [
    ...grid([
      { title: "", cells: entries.map(({ name }) => name), least: 8 },
      { title: "mean", cells: summaries.map(({ mean }) => figure(mean)), alignRight: true },
      ...spread,
    ]),
    ...withPlot && runs > 1 ? stripPlot(strips, stdout.width) : [],
  ]);
}

/** A result for a person, with the verdict last, where the eye lands. */
export function resultView(result: Result, samples: readonly (readonly Sample[])[]): string[] {
  const { models, classes, metrics: [{ name: lead }] } = result;
  const bestIndex = models.findIndex(({ name }) => name === result.best);
  const best = models[bestIndex];
  const detailed = models.length > MAX_MODELS_IN_DETAIL ? [best] : models;
  const sentences = result.comparisons
    .filter(({ model }) => model === best.name)
    .flatMap(({ sentence }) => wrap(sentence, stdout.width, "  "));
  return [
    ...samplesView(best.name, classes, samples[bestIndex]),
    ...detailed.flatMap((model) => runsView(model, lead)),
    ...confusionView(best),
    ...importanceView(best, lead),
    ...result.metrics.flatMap(({ name }) => summaryView(result, name, name === lead)),
    "",
    ...sentences,
    ...wrap(result.verdict, stdout.width).map((line) => stdout.paint("bold", line)),
  ];
}
