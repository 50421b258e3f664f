import { readFile } from "node:fs/promises";
import { messageOf, quoted, UserError } from "@perspec/diagnostics";
import { writeAtomically } from "@perspec/io";
import { type Label, mostProbable, type Plugin, type Registry } from "@perspec/plugin";
import {
  decodeModel,
  encodeModel,
  Predictor,
  type Row,
  rowTable,
  type TrainedModel,
} from "@perspec/runtime";
import { builtInRegistry } from "./host.ts";

export interface Prediction {
  /** The most probable class, as the training data spells it. */
  readonly label: Label;
  /** By class. */
  readonly probabilities: Readonly<Record<string, number>>;
}

/** Fitted stages and a fitted model, which score raw rows. */
export interface SavedModel {
  readonly classes: readonly Label[];
  /** The columns that a row must have. Any others are ignored. */
  readonly inputs: TrainedModel["inputs"];
  predict(row: Row): Prediction;
  /** Writes the model file. A failure leaves an earlier file whole. */
  save(path: string): Promise<void>;
}

/** The public face of a trained model. */
export function savedModelOf(trained: TrainedModel, registry: Registry): SavedModel {
  const predictor = new Predictor(trained, registry);
  const { inputs, label: { classes } } = trained;
  return {
    classes,
    inputs,
    predict(row) {
      const { probabilities, skippedBy } = predictor.predict(rowTable(inputs, row));
      if (skippedBy !== undefined) {
        const missing = inputs.find(({ name }) => (row[name] ?? NaN) !== row[name]);
        throw new UserError({
          message: `The stage ${quoted(skippedBy)} leaves this row out, so it has no prediction`,
          hint: missing
            ? `Give ${quoted(missing.name)} a value, or train with impute.`
            : "To score rows with unseen categories, train with handleInvalid: keep.",
        });
      }
      return {
        label: classes[mostProbable(probabilities, classes.length)[0]],
        probabilities: Object.fromEntries(classes.map((label, k) => [label, probabilities[k]])),
      };
    },
    save: (path) => writeAtomically([[path, encodeModel(trained)]]),
  };
}

/** The content of a model file. */
export async function readModel(path: string): Promise<TrainedModel> {
  const text = await readFile(path, "utf8").catch((error) => {
    const causes: Record<string, string> = { ENOENT: "no such file", EISDIR: "it is a folder" };
    throw new UserError({
      message: `Cannot read the model: ${causes[error.code] ?? messageOf(error)}`,
      hint: "Give a file that perspec train or perspec import wrote.",
      location: { file: path },
    });
  });
  return decodeModel(text.replace(/^\uFEFF/, ""), path);
}

/** Opens a model file. It never runs or imports code, so pass the plugins that the model uses. */
export async function loadModel(
  path: string,
  { plugins = [] }: { readonly plugins?: readonly Plugin[] } = {},
): Promise<SavedModel> {
  return savedModelOf(
    await readModel(path),
    (await builtInRegistry()).with(plugins, "the program"),
  );
}
