import { compile, type Compiled, type Draft, type Measure, type Plan } from "@perspec/compiler";
import { type OptionPath, quoted, UserError } from "@perspec/plugin";
import type { Purpose } from "@perspec/runner";
import type { Cell } from "@perspec/table";
import type { DriverProcess } from "./driver_process.ts";
import { type Found, headFrom, profileFrom } from "./profile.ts";
import { planReading } from "./reading.ts";

/** An experiment with its data read, on the cluster, and its plan made. */
export interface Prepared extends Compiled {
  readonly rows: number;
  readonly head: readonly (readonly Cell[])[];
  readonly notes: readonly string[];
}

/** Rethrows the mistakes found in reading, with their options below `at`. */
function below(at: OptionPath): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof UserError)) throw error;
    throw new UserError(
      error.problems.map((problem) =>
        problem.option ? { ...problem, option: [...at, ...problem.option] } : problem
      ),
    );
  };
}

/** Has Spark read the data, and compiles the experiment against what it found. */
export async function prepare(
  driver: DriverProcess,
  draft: Draft,
  purpose: Purpose,
): Promise<Prepared> {
  const reading = await planReading(driver, draft.data!).catch(below(["data"]));
  const found = await driver.ask<Found>({
    kind: "readData",
    ...reading.request,
    label: draft.labelColumn,
    cores: (purpose === "runs" && draft.loop?.options.sparkCores) || 1,
  }).catch(below(["data"]));
  const measure: Measure = async (pipeline, plan) => ({
    name: pipeline.features,
    type: "vector",
    width: await driver.ask({ kind: "measure", plan: { ...plan, pipelines: [pipeline] } }),
  });
  const compiled = await compile(draft, profileFrom(found, reading), measure);
  return { ...compiled, rows: found.rows, head: headFrom(found), notes: reading.notes };
}

/** Has Spark read the loop's own test rows, if it has any. Returns the notes on them. */
export async function readTestFile(driver: DriverProcess, plan: Plan): Promise<string[]> {
  const { loop: { testData, at }, schema, label, pipelines } = plan;
  if (!testData) return [];
  const { request, notes } = await planReading(driver, testData, schema).catch(below(at));
  const { rows, names } = await driver.ask<{ rows: number; names: string[] }>(
    { kind: "readTest", ...request },
  ).catch(below(at));
  if (rows === 0) throw new UserError({ message: "The test file has no rows", option: at });
  const used = new Set(pipelines.flatMap(({ stages, features }) => [
    label.column,
    features,
    ...stages.flatMap(({ name, reads }) => name === "drop" || name === "select" ? [] : reads),
  ]));
  const absent = schema.filter(({ name }) => used.has(name) && !names.includes(name));
  if (absent.length === 0) return notes.map((note) => `In the test file: ${note}`);
  throw new UserError(absent.map(({ name }) => ({
    message: `The test file ${testData.path} has no column ${quoted(name)}`,
    hint: "Add it there, or drop it in the first stage.",
    option: at,
  })));
}
