import { compile, type Draft, type EngineHooks, type Plan, textColumnsOf } from "@perspec/compiler";
import { type Note, Notices, UserError } from "@perspec/diagnostics";
import { belowOption } from "@perspec/io";
import { savedModelReader } from "@perspec/loader";
import { about, type Purpose } from "@perspec/local";
import {
  headOf,
  type PlanSummary,
  preparedRows,
  unknownLabel,
  unlabelledRows,
} from "@perspec/loop";
import type { Label } from "@perspec/plugin";
import type { Cell } from "@perspec/table";
import type { DriverProcess } from "../driver_process.ts";
import { FittedStages } from "../fit/fitted_stages.ts";
import { splitterOf } from "../fit/splits.ts";
import { type Workload, workloadOf } from "../fit/workload.ts";
import { type Frame, namesOf, type SentCell, slotOf, tableOf } from "../frame.ts";
import type { RowLocator } from "../row_locator.ts";
import { assertModelsSupported } from "../unsupported.ts";
import { applyJoin, type Join, planJoin } from "./join.ts";
import { prepare, type Prepared, prepareTestRows } from "./prepare.ts";
import { type Profile, profileOf, profileOfRead } from "./profile.ts";
import { readSource, type SparkData } from "./read_source.ts";
import { readTestFile } from "./test_file.ts";

const HEAD_ROWS = 5;

/** An experiment with its data read and prepared on the cluster, and its plan made. */
export interface OpenData {
  readonly summary: PlanSummary;
  readonly workload: Workload;
  /** The data as it was read. */
  readonly raw: { readonly frame: Frame; readonly profile: Profile };
  readonly prepared: Prepared;
  /** The number that the first row of a test file has in the driver. */
  readonly firstTestRow: number;
}

interface JoinedData extends SparkData {
  readonly joins: readonly Join[];
  /** Before any join. */
  readonly sourceRows: number;
}

async function readData(
  driver: DriverProcess,
  draft: Draft,
  purpose: Purpose,
): Promise<JoinedData> {
  const { data, loop, labelColumn: label } = draft;
  const given = purpose === "runs" || draft.prepare.length > 0
    ? loop?.options.sparkCores
    : undefined;
  const cores = { count: Number(given ?? 1), isGiven: given !== undefined };
  const context = { label, asText: [...textColumnsOf(draft)].map(String) };
  let read = await readSource(driver, data!, { prefix: "data", context, cores });
  const sourceRows = read.frame.rows;
  const joins: Join[] = [];
  for (const [i, source] of (data!.join ?? []).entries()) {
    read = await belowOption(["join", i], async () => {
      const right = await readSource(driver, source, { prefix: `join${i}`, context });
      joins.push(planJoin(read, right, source));
      return await applyJoin(driver, read, joins[i]);
    });
  }
  return { ...read, joins, sourceRows };
}

async function firstRows(driver: DriverProcess, frame: Frame): Promise<Cell[][]> {
  const request = { frame: frame.handle, names: namesOf(frame), limit: HEAD_ROWS };
  const rows = await driver.ask<SentCell[][]>("first_rows", request);
  const columns = frame.columns.map((_, i) => rows.map((row) => row[i + 1]));
  return headOf(tableOf(frame.columns, columns, Uint32Array.from(rows.keys())));
}

/** Answers what the compiler asks of the rows. */
function compilerQuestions(
  driver: DriverProcess,
  { registry }: Draft,
  rows: () => Frame,
): EngineHooks {
  return {
    measure: ({ stages, features: name }, plan) =>
      driver.scoped(async () => {
        const workload = await workloadOf(driver, registry, plan, rows());
        const { train } = plan.loop.testData
          ? { train: workload.data }
          : await (await splitterOf(workload, plan.loop, workload.data))(0);
        const { training } = await FittedStages.fit(workload, stages, { train });
        return { name, type: "vector", width: slotOf(training.frame, name).width };
      }),
    keepsClasses: (stages, label) =>
      driver.scoped(async () => {
        const workload = await workloadOf(driver, registry, { label }, rows());
        const { training } = await FittedStages.fit(workload, stages, { train: workload.data });
        return await driver.ask<boolean>("keeps_classes", {
          frame: training.frame.handle,
          label: label.column,
        });
      }).catch((error) => {
        // The run meets the same error, and reports it better.
        if (error instanceof UserError) return true;
        throw error;
      }),
  };
}

async function assertKnownLabels({ driver, test, plan: { label } }: Workload<Plan>): Promise<void> {
  const { column, classes } = label;
  const found = test &&
    await driver.ask<{ row: number; value: Label } | null>("unknown_label", {
      frame: test.handle,
      label: column,
    });
  if (!found) return;
  throw new UserError(
    unknownLabel({ column, value: found.value, classes }, {
      cell: { row: found.row, column },
      option: ["evaluate"],
    }),
  );
}

/** Has Spark read and prepare the data, and compiles the experiment against what it found. */
export async function openData(
  driver: DriverProcess,
  draft: Draft,
  purpose: Purpose,
  locator: RowLocator,
): Promise<OpenData> {
  const { registry, labelColumn } = draft;
  const read = await belowOption(["data"], () => readData(driver, draft, purpose));
  locator.firstTestRow = read.sourceRows;
  const profile = await profileOfRead(driver, read, labelColumn);
  let prepared: Prepared = { frame: read.frame, steps: [], notices: new Notices() };
  const { plan, warnings } = await compile(draft, profile, {
    ...compilerQuestions(driver, draft, () => prepared.frame),
    savedModel: await savedModelReader(draft),
    async prepare(stages, columns) {
      prepared = await prepare(driver, read.frame, stages, columns, draft);
      return {
        ...await profileOf(driver, prepared.frame, labelColumn),
        warnings: prepared.notices.warnings,
      };
    },
  });
  assertModelsSupported(plan, draft);

  const testFile = purpose === "runs" && plan.loop.testData
    ? await belowOption(
      plan.loop.at,
      () =>
        readTestFile(driver, plan, {
          like: read.frame,
          firstRow: read.sourceRows,
          joins: read.joins,
        }),
    )
    : undefined;
  const test = testFile &&
    await prepareTestRows(driver, testFile.frame, prepared.steps, plan.preparedSchema, draft);
  const workload = await workloadOf(driver, registry, plan, prepared.frame, test);
  await assertKnownLabels(workload);
  const { rows } = prepared.frame;
  const ofTest = [...testFile?.notes ?? [], ...testFile?.warnings ?? []];
  const notes = [
    ...registry.notes,
    ...read.notes,
    ...prepared.notices.notes,
    ...rows === read.frame.rows ? [] : [preparedRows({ read: read.frame.rows, rows })],
    ...about("the test file", ofTest.map((notice): Note => ({ ...notice, severity: "note" }))),
    ...workload.unlabelled > 0
      ? [unlabelledRows({ column: labelColumn, rows: workload.unlabelled })]
      : [],
  ];
  return {
    summary: { plan, rows, warnings, notes, head: await firstRows(driver, prepared.frame) },
    workload,
    raw: { frame: read.frame, profile },
    prepared,
    firstTestRow: read.sourceRows,
  };
}
