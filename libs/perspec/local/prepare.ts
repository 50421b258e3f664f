import {
  compile,
  type Draft,
  type Locate,
  type Measure,
  placeProblem,
  type Plan,
  profileOf,
} from "@perspec/compiler";
import { appendRows, datasetOfRows, readData } from "@perspec/io";
import { type Dataset, quoted, type Registry, UserError, type Warning } from "@perspec/plugin";
import {
  knownTexts,
  measureFeatures,
  type Purpose,
  type Workload,
  workloadOf,
} from "@perspec/runner";
import type { Schema } from "@perspec/table";
import type { Briefing } from "../engine.ts";
import { headOf } from "../head.ts";
import { type LoadedExperiment, loadExperiment, specFor } from "../load_experiment.ts";
import { UnseenTexts } from "../unseen_texts.ts";

/** An experiment with its data read and its plan made. */
export interface Prepared {
  readonly briefing: Briefing;
  workload(purpose: Purpose): Workload;
  /** The same error, with the places of its cells and options. */
  placed(error: UserError): UserError;
}

/** A reading's mistakes are kept, to be shown together with the experiment's own. */
async function attempt(read: () => Promise<Dataset> | Dataset): Promise<Dataset | UserError> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof UserError) return error;
    throw error;
  }
}

async function readMain(
  { rows, data }: Draft,
  registry: Registry,
): Promise<Dataset | UserError | undefined> {
  if (rows) return await attempt(() => datasetOfRows(rows));
  return data && await attempt(() => readData(data, registry.all("reader")));
}

/** The data's columns that a stage or a model reads. Being dropped does not count. */
function usedFields({ schema, pipelines }: Plan): Schema {
  const used = new Set(pipelines.flatMap(({ stages, features }) => [
    features,
    ...stages.flatMap(({ reads, removes, makes }) =>
      removes.length > 0 && makes.length === 0 ? [] : reads
    ),
  ]));
  return schema.filter(({ name }) => used.has(name));
}

function unseenInTest(plan: Plan, data: Dataset, test: Dataset): Warning[] {
  const inputs = usedFields(plan).filter(({ name }) => name !== plan.label.column)
    .map(({ name }) => ({ name, texts: knownTexts(data.table.column(name)) }));
  return new UnseenTexts(inputs).add(test.table).warnings;
}

/** Reads the loop's own test rows, which must have the label and every column that a stage uses. */
async function readTest(
  plan: Plan,
  registry: Registry,
  locate: Locate,
): Promise<Dataset | undefined> {
  const { loop, schema, label } = plan;
  const source = loop.testData;
  if (!source) return undefined;
  const test = await attempt(() => readData(source, registry.all("reader"), { like: schema }));
  if (test instanceof UserError) {
    throw new UserError(test.problems.map((problem) => placeProblem(problem, loop, locate)));
  }
  const needed = new Set([label.column, ...usedFields(plan).map(({ name }) => name)]);
  const absent = [...needed].filter((name) => !test.table.has(name));
  if (absent.length === 0) return test;
  throw new UserError(absent.map((name) => ({
    message: `The test file ${source.path} has no column ${quoted(name)}`,
    hint: name === label.column
      ? "A test needs the true labels. To score rows without them, use perspec train and predict."
      : "Add it there, or drop it in the first stage.",
    place: locate(loop.at),
  })));
}

/** Reads an experiment's data and compiles it. Throws a `UserError` with every mistake. */
export async function prepare({ draft, registry }: LoadedExperiment): Promise<Prepared> {
  const read = await readMain(draft, registry);
  // Without data, `compile` throws.
  const data = read as Dataset;
  const measure: Measure = (pipeline, plan) => ({
    name: pipeline.features,
    type: "vector",
    width: measureFeatures(plan, registry, data, pipeline),
  });
  const profile = read && !(read instanceof UserError) ? profileOf(read, draft.labelColumn) : read;
  const { plan, locate, warnings } = await compile(draft, profile, measure);

  const test = await readTest(plan, registry, locate);
  const all = test ? appendRows(data, test) : data;
  const { rows } = data.table;
  const testNotes = test ? [...test.notes, ...test.warnings.map(({ message }) => message)] : [];
  return {
    briefing: {
      plan,
      rows,
      warnings: [...warnings, ...test ? unseenInTest(plan, data, test) : []],
      head: headOf(data.table),
      notes: [...data.notes, ...testNotes.map((note) => `In the test file: ${note}`)],
    },
    workload: (purpose) =>
      workloadOf(plan, registry, { ...purpose === "runs" ? all : data, dataRows: rows }, purpose),
    placed: ({ problems }) =>
      new UserError(
        problems.map((problem) => placeProblem(problem, undefined, locate, all.locate)),
      ),
  };
}

/** Checks the experiment in a file or an object against its data, and stops short of training. */
export async function briefingOf(
  experiment: string | object,
  settings?: readonly string[],
): Promise<Briefing> {
  return (await prepare(await loadExperiment(await specFor(experiment, settings)))).briefing;
}
