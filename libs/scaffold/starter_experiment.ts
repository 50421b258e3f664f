import { basename } from "node:path";
import { classesOf, profileOf } from "@perspec/compiler";
import { counted, listed } from "@perspec/diagnostics";
import type { Dataset } from "@perspec/plugin";
import { starterStages } from "./starter_stages.ts";
import { yamlOf } from "./yaml_text.ts";

export interface StarterOptions {
  /** The data's path as the experiment file has to write it. */
  readonly dataPath: string;
  readonly label: string;
  /** The options that the data was read with, `format` among them. */
  readonly readerOptions?: Readonly<Record<string, unknown>>;
  /** The modules that reading it takes. */
  readonly plugins?: readonly string[];
}

/** A penalty that fades as the rows grow, as a fixed prior on the weights does. */
function penaltyFor(rows: number): number {
  return Number(Math.min(20 / rows, 0.003).toPrecision(1));
}

/** A commented experiment file that runs on this data as it is. */
export function starterExperiment(dataset: Dataset, options: StarterOptions): string {
  const { dataPath, label, readerOptions = {}, plugins = [] } = options;
  const { rows } = dataset.table;
  const classes = classesOf(profileOf(dataset, label), label);
  const features = label === "features" ? "inputs" : "features";
  const hasOptions = Object.values(readerOptions).some((value) => value !== undefined);
  const model = {
    layers: ["auto", Math.max(16, Math.min(2 * classes.length, 64)), "auto"],
    l2: penaltyFor(rows),
    tol: 1e-4,
    maxIter: 500,
    features: features === "features" ? undefined : features,
  };
  return [
    "# A first experiment, to run as it is and then to change.",
    "# `perspec check FILE` shows what it will do; `perspec stages` lists all that it can use.",
    `name: ${yamlOf(basename(dataPath).replace(/(?<=.)\.\w+(\.gz)?$/, "") || "experiment")}`,
    ...plugins.length > 0 ? [`plugins: ${yamlOf(plugins)}`] : [],
    "",
    `# ${counted(rows, "row")}. The path is relative to this file.`,
    `data: ${yamlOf(hasOptions ? { path: dataPath, ...readerOptions } : dataPath)}`,
    "",
    `# The column to predict. Its classes: ${listed(classes.map(yamlOf))}.`,
    `label: ${yamlOf(label)}`,
    "",
    "# Stages run in order, and learn from each run's training rows only. Drop any column that",
    "# will not be known at the time of predicting.",
    "stages:",
    ...starterStages(dataset, label, features),
    "",
    "# One hidden layer; auto is the number of features at one end, and of classes at the other.",
    "# l2 keeps it from learning the training rows by heart.",
    "# For a larger network that needs no tuning, write mlp: { preset: strong }.",
    "model:",
    `  mlp: ${yamlOf(model)}`,
    "",
    "# Train on 70% of each class and test on the rest, several times over to show the spread.",
    "evaluate:",
    `  holdout: { weights: [0.7, 0.3], stratify: true, seed: 1234, repeat: ${
      rows > 1e6 ? 3 : rows > 20_000 ? 5 : 10
    } }`,
    "",
    "# The first one leads the verdict.",
    "metrics: [accuracy, balancedAccuracy, rocAuc]",
    "",
  ].join("\n");
}
