import { z } from "zod";
import type { PlannedLabel } from "@perspec/compiler";
import { labelsOf, spellNumbers } from "./indexer_labels.ts";
import { paramsOf, type SavedStage } from "./saved_stage.ts";
import { columnName, type Wire, type WiredStage } from "./wiring.ts";

/** What Spark calls the extra index of `handleInvalid: keep`. */
const UNKNOWN = "__unknown";

function labelFrom(column: string, names: readonly string[], outputs: number): PlannedLabel {
  const positive = outputs - 1;
  const classes = Array.from(
    { length: outputs },
    (_, k) => names[k] ?? (k === names.length ? UNKNOWN : `${UNKNOWN}_${k}`),
  );
  return spellNumbers(classes) && !classes.includes("NaN")
    ? { column, type: "number", classes: classes.map(Number), positive }
    : { column, type: "text", classes, positive };
}

function* wiresAmong(stages: readonly WiredStage[], kind: string): Iterable<[SavedStage, Wire]> {
  for (const stage of stages) {
    if (stage.kind === kind) yield* stage.wires.map((wire): [SavedStage, Wire] => [stage, wire]);
  }
}

/** The classes of a classifier: named by the label's indexer, or by an IndexToString, or numbered. */
export async function labelOf(
  classifier: SavedStage,
  outputs: number,
  stages: readonly WiredStage[],
): Promise<PlannedLabel> {
  const { labelCol, predictionCol } = paramsOf(classifier, {
    labelCol: columnName,
    predictionCol: columnName,
  });
  for (const [stage, { inputs, output, position }] of wiresAmong(stages, "StringIndexerModel")) {
    if (output === labelCol) return labelFrom(inputs[0], await labelsOf(stage, position), outputs);
  }
  for (const [stage, { inputs, output }] of wiresAmong(stages, "IndexToString")) {
    const { labels } = paramsOf(stage, { labels: z.array(z.string()).optional() });
    if (inputs[0] === predictionCol && labels) return labelFrom(output, labels, outputs);
  }
  return labelFrom(labelCol, Array.from({ length: outputs }, (_, k) => String(k)), outputs);
}
