import {
  denseRow,
  forEachEntry,
  gather,
  rowRange,
  rowsWhere,
  type VectorColumn,
  vectorColumn,
} from "@perspec/table";
import { type ModelOutput, mostProbable } from "../model.ts";
import { encodeState } from "../state.ts";
import { isEqual, must } from "./assertions.ts";
import { type ModelTrial, takeVectors } from "./model_trial.ts";
import { savedAndLoaded, snapshotOf } from "./saved_state.ts";

/** Single precision passes; a wrong formula does not. */
const TOLERANCE = 1e-5;

function mustAgree(found: ModelOutput, wanted: Float64Array, when: string, tolerance = 0): void {
  const { probabilities } = found;
  must(
    probabilities.length === wanted.length,
    `${when}, there are ${probabilities.length} probabilities, not ${wanted.length}`,
  );
  probabilities.forEach((value, i) =>
    must(
      Math.abs(value - wanted[i]) <= tolerance,
      `${when}, probability ${i} is ${value}, but otherwise ${wanted[i]}`,
    )
  );
}

function mustBeDistributions({ data }: ModelTrial, { probabilities, scores }: ModelOutput): void {
  const { classes: { length: classCount }, features: { rows } } = data;
  for (const [name, values] of Object.entries({ probabilities, scores })) {
    if (!values) continue;
    must(values.length === rows * classCount, `${name} must have one value a row and class`);
    must(!values.includes(NaN), `${name} holds NaN`);
  }
  for (let row = 0; row < rows; row++) {
    const values = probabilities.subarray(row * classCount, (row + 1) * classCount);
    const sum = values.reduce((a, b) => a + b);
    must(
      values.every((value) => value >= 0) && Math.abs(sum - 1) <= TOLERANCE,
      `row ${row} has the probabilities ${values.join(", ")}`,
    );
  }
}

function inputsAreNotMutated(trial: ModelTrial): void {
  const before = structuredClone([trial.data, trial.options]);
  const state = trial.fit();
  must(isEqual([trial.data, trial.options], before), "fit changed its rows or options");
  const fitted = snapshotOf(state);
  trial.predict(state);
  must(isEqual([trial.data, trial.options], before), "predict changed its rows");
  must(isEqual(snapshotOf(state), fitted), "predict changed the state");
}

function probabilitiesSumToOne(trial: ModelTrial): void {
  mustBeDistributions(trial, trial.predict(trial.fit()));
}

function stateSurvivesSerialisation(trial: ModelTrial): void {
  const { data } = trial;
  const state = trial.fit();
  const loaded = savedAndLoaded(state);
  const wanted = trial.predict(state).probabilities.slice();
  // Another fit overwrites whatever the model may have kept outside its state.
  trial.fit({ ...data, labels: Int32Array.from(data.labels, (k) => data.classes.length - 1 - k) });
  mustAgree(trial.predict(loaded), wanted, "with the state saved and loaded");
}

function refittingGivesSameState(trial: ModelTrial): void {
  const [first, second] = [encodeState(trial.fit()), encodeState(trial.fit())];
  must(isEqual(first, second), "two fits on the same rows gave different states");
}

function threadCountChangesNothing(trial: ModelTrial): void {
  const [one, several] = [1, 3].map((threads) => encodeState(trial.fit(trial.data, { threads })));
  must(isEqual(one, several), "the state depends on context.threads");
}

function rowsAreIndependent(trial: ModelTrial): void {
  const { features, classes } = trial.data;
  const state = trial.fit();
  const all = trial.predict(state).probabilities.slice();
  const tryRows = (rows: Uint32Array, when: string): void =>
    mustAgree(
      trial.predict(state, takeVectors(features, rows)),
      gather(all, rows, classes.length),
      when,
    );
  for (let row = 0; row < Math.min(features.rows, 20); row++) {
    tryRows(Uint32Array.of(row), `with row ${row} alone`);
  }
  tryRows(rowRange(0, features.rows).reverse(), "with the rows reversed");
}

function emptyInputWorks(trial: ModelTrial): void {
  const none = takeVectors(trial.data.features, new Uint32Array());
  mustAgree(trial.predict(trial.fit(), none), new Float64Array(), "with no rows");
}

function asSparse(features: VectorColumn): VectorColumn {
  const { rows, width } = features;
  const entries: [index: number, value: number][] = [];
  const offsets = new Uint32Array(rows + 1);
  for (let row = 0; row < rows; row++) {
    forEachEntry(features, row, (index, value) => value !== 0 && entries.push([index, value]));
    offsets[row + 1] = entries.length;
  }
  const indices = Uint32Array.from(entries, ([index]) => index);
  const values = Float64Array.from(entries, ([, value]) => value);
  return vectorColumn(rows, [{ kind: "sparse", width, offsets, indices, values }]);
}

function asDense(features: VectorColumn): VectorColumn {
  const { rows, width } = features;
  const values = new Float64Array(rows * width);
  for (let row = 0; row < rows; row++) values.set(denseRow(features, row), row * width);
  return vectorColumn(rows, [{ kind: "dense", width, values }]);
}

function sparseInputWorks(trial: ModelTrial): void {
  const { data } = trial;
  const state = trial.fit();
  const wanted = trial.predict(state).probabilities.slice();
  const sparse = asSparse(data.features);
  mustAgree(trial.predict(state, sparse), wanted, "with sparse vectors", TOLERANCE);
  mustAgree(trial.predict(state, asDense(data.features)), wanted, "with dense vectors", TOLERANCE);
  mustBeDistributions(trial, trial.predict(trial.fit({ ...data, features: sparse })));
}

/** A rare class can be absent from one run's training rows. */
function absentClassWorks(trial: ModelTrial): void {
  const { data } = trial;
  if (data.classes.length < 3) return;
  const rows = rowsWhere(data.labels.length, (row) => data.labels[row] !== 0);
  const state = trial.fit({
    ...data,
    features: takeVectors(data.features, rows),
    labels: gather(data.labels, rows),
    partitions: [rows.length],
  });
  mustBeDistributions(trial, trial.predict(state));
}

function descriptionIsPlainData(trial: ModelTrial): void {
  const { model, lookup, data: { classes, positive } } = trial;
  if (!model.describe) return;
  const featureName = (index: number): string => `x${index}`;
  const descriptions = model.describe(trial.fit(), { ...lookup, classes, positive, featureName });
  encodeState(descriptions, "the description");
  must(descriptions.every(({ title, kind }) => title && kind), "each needs a title and a kind");
}

function accuracyIsAsExpected(trial: ModelTrial): void {
  const { given: { minAccuracy }, data: { labels, classes } } = trial;
  if (minAccuracy === undefined) return;
  const predicted = mostProbable(trial.predict(trial.fit()).probabilities, classes.length);
  const accuracy = predicted.filter((k, row) => k === labels[row]).length / labels.length;
  must(accuracy >= minAccuracy, `the accuracy is ${accuracy}, below ${minAccuracy}`);
}

/** Each check by its name, in an order in which one fault does not pass for another. */
export const MODEL_CHECKS: Readonly<Record<string, (trial: ModelTrial) => void>> = {
  "inputs are not mutated": inputsAreNotMutated,
  "probabilities sum to one": probabilitiesSumToOne,
  "state survives serialisation": stateSurvivesSerialisation,
  "refitting gives the same state": refittingGivesSameState,
  "the thread count changes nothing": threadCountChangesNothing,
  "rows are independent": rowsAreIndependent,
  "empty input works": emptyInputWorks,
  "sparse input works": sparseInputWorks,
  "a class without rows works": absentClassWorks,
  "the description is plain data": descriptionIsPlainData,
  "the accuracy is as expected": accuracyIsAsExpected,
};
