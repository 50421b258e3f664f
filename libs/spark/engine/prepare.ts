import {
  checkTestColumns,
  compile,
  type Compiled,
  type Draft,
  type Measure,
  usedFields,
} from "@perspec/compiler";
import { type Note, type OptionPath, UserError } from "@perspec/diagnostics";
import type { Purpose } from "@perspec/runner";
import type { Cell } from "@perspec/table";
import type { DriverProcess } from "./driver_process.ts";
import { type Found, headFrom, profileFrom, textsFrom } from "./profile.ts";
import { planReading } from "./reading.ts";

/** An experiment with its data read, on the cluster, and its plan made. */
export interface Prepared extends Compiled {
  readonly rows: number;
  readonly head: readonly (readonly Cell[])[];
  readonly notes: readonly Note[];
  /** The categories of each text column that has few. */
  readonly texts: ReadonlyMap<string, readonly string[]>;
}

interface FoundInTest {
  readonly rows: number;
  readonly names: readonly string[];
}

/** Rethrows the mistakes found in reading, with their options below `at`. */
function below(at: OptionPath): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof UserError)) throw error;
    throw new UserError(
      error.problems.map((problem) => ({ ...problem, option: [...at, ...problem.option ?? []] })),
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
  const compiled = await compile(draft, profileFrom(found, reading), { measure });
  return {
    ...compiled,
    rows: found.rows,
    head: headFrom(found),
    notes: reading.notes,
    texts: textsFrom(found),
  };
}

/** Has Spark read the loop's own test rows, if it has any, and adds what is to be said of them. */
export async function withTestFile(driver: DriverProcess, prepared: Prepared): Promise<Prepared> {
  const { plan, texts } = prepared;
  const { testData, at } = plan.loop;
  if (!testData) return prepared;
  const known = usedFields(plan).filter(({ name }) => texts.has(name))
    .map(({ name }) => [name, texts.get(name)]);
  try {
    const { request, notes } = await planReading(driver, testData, plan.schema);
    const found = await driver.ask<FoundInTest>({ kind: "readTest", ...request, known });
    if (found.rows === 0) throw new UserError({ message: "The test file has no rows" });
    checkTestColumns(plan, found.names);
    return { ...prepared, notes: [...prepared.notes, ...notes] };
  } catch (error) {
    return below(at)(error);
  }
}
