import { readFile } from "node:fs/promises";
import { formatLocation } from "@perspec/diagnostics";
import { streamData } from "@perspec/io";
import { BatchScorer, decodeModel, Predictor } from "@perspec/runtime";
import { builtInRegistry } from "../host.ts";

const noticeLine = ({ location, severity = "warning", message }) =>
  `${location ? `${formatLocation(location)}: ` : ""}${severity}: ${message}`;

/**
 * Scores a data file in batches with a model file. `probabilities` has a list for each row, and
 * `notices` has a line for each note or warning.
 */
export async function scoreFile(modelPath, path, plugins = []) {
  const trained = decodeModel(await readFile(modelPath, "utf8"), modelPath);
  const registry = (await builtInRegistry()).with(plugins, "the test");
  const scorer = new BatchScorer(await Predictor.load(trained, registry), path);
  const { inputs, reading, label: { classes, column, type } } = trained;
  const context = { like: [...inputs, { name: column, type }], reading, label: column };
  const [rows, labels, probabilities] = [[], [], []];
  for await (const batch of streamData({ path }, registry.all("reader"), context)) {
    const found = scorer.score(batch);
    found.predicted.forEach((predicted, row) => {
      rows.push(found.rowIds[row]);
      labels.push(classes[predicted]);
      probabilities.push(classes.map((_, k) => found.probabilities[row * classes.length + k]));
    });
  }
  return { rows, labels, probabilities, notices: scorer.notices().map(noticeLine).join("\n") };
}
