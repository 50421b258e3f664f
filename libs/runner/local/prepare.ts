import {
  checkTestColumns,
  compile,
  type Compiled,
  type Draft,
  locateProblem,
  type Measure,
  type Plan,
  profileOf,
  usedFields,
  withWarnings,
} from "@perspec/compiler";
import { UserError, type Warning } from "@perspec/diagnostics";
import { appendRows, datasetOfRows, readData } from "@perspec/io";
import { type LoadedExperiment } from "@perspec/loader";
import type { Dataset, Registry } from "@perspec/plugin";
import { knownTexts, UnseenTexts } from "@perspec/runtime";
import type { PlanSummary } from "../engine.ts";
import { headOf } from "../head.ts";
import { measureFeatures } from "../measure_features.ts";
import { type Purpose, type Workload, workloadOf } from "../workload.ts";

/** An experiment with its data read and its plan made. */
export interface Prepared {
  readonly summary: PlanSummary;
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

function unseenInTest(plan: Plan, data: Dataset, test: Dataset): Warning[] {
  const inputs = usedFields(plan)
    .map(({ name }) => ({ name, texts: knownTexts(data.table.column(name)) }));
  return new UnseenTexts(inputs).add(test.table).warnings;
}

/** Reads the loop's own test rows, if it has any. */
async function readTest(
  { plan, locate }: Compiled,
  registry: Registry,
): Promise<Dataset | undefined> {
  const { loop, schema } = plan;
  const source = loop.testData;
  if (!source) return undefined;
  const test = await attempt(async () => {
    const read = await readData(source, registry.all("reader"), { like: schema });
    checkTestColumns(plan, read.table.names);
    return read;
  });
  if (!(test instanceof UserError)) return test;
  throw new UserError(test.problems.map((problem) => locateProblem(problem, loop, locate)));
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
  const compiled = await compile(draft, profile, measure);

  const test = await readTest(compiled, registry);
  const unseen = test ? unseenInTest(compiled.plan, data, test) : [];
  const { plan, locate, warnings } = withWarnings(compiled, unseen);
  const all = test ? appendRows(data, test) : data;
  const { rows } = data.table;
  const testNotes = test ? [...test.notes, ...test.warnings.map(({ message }) => message)] : [];
  return {
    summary: {
      plan,
      rows,
      warnings,
      head: headOf(data.table),
      notes: [...data.notes, ...testNotes.map((note) => `In the test file: ${note}`)],
    },
    workload: (purpose) =>
      workloadOf(plan, registry, { ...purpose === "runs" ? all : data, dataRows: rows }, purpose),
    placed: ({ problems }) =>
      new UserError(
        problems.map((problem) => locateProblem(problem, undefined, locate, all.locate)),
      ),
  };
}

/** Checks an experiment against its data, and stops short of training. */
export async function summarize(experiment: LoadedExperiment): Promise<PlanSummary> {
  return (await prepare(experiment)).summary;
}
