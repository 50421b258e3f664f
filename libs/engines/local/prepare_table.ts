import { classesOf, type Draft, type PlannedStage, profileOf } from "@perspec/compiler";
import { type Notice, Notices, UserError } from "@perspec/diagnostics";
import { joinRows, noRowsLeft, partitionSizes, resampledBeforeSplit } from "@perspec/loop";
import { type Dataset, encodeLabels, type TrainingLabels } from "@perspec/plugin";
import {
  gather,
  isMissing,
  rowRange,
  rowsWhere,
  type Schema,
  schemaOf,
  Table,
} from "@perspec/table";
import { StageCaller, type Step } from "./fit/stage_step.ts";

/** A dataset after `prepare`. Its rows are numbered afresh, and `locate` takes those numbers. */
export interface PreparedData extends Pick<Dataset, "table" | "locate" | "sparkPartitions"> {
  /** For each row, its position in the data as read. */
  readonly positions: Uint32Array;
  /** For each row, its number in its input. */
  readonly sourceRows: Uint32Array;
  readonly steps: readonly Step[];
  readonly notices: Notices;
}

/** The data as it is, for an experiment without `prepare`. */
export function unprepared({ table, locate, sparkPartitions, sourceRows }: Dataset): PreparedData {
  return {
    table,
    locate,
    sparkPartitions,
    positions: table.rowIds,
    sourceRows: sourceRows ?? table.rowIds,
    steps: [],
    notices: new Notices(),
  };
}

function finished(
  table: Table,
  columns: Schema,
  read: Dataset,
): Pick<PreparedData, "table" | "locate" | "positions" | "sourceRows"> {
  const positions = table.rowIds;
  const ordered = columns.filter(({ name }) => table.has(name)).map(({ name }) =>
    [name, table.column(name)] as const
  );
  return {
    table: Table.of(ordered, rowRange(0, table.rows)),
    positions,
    sourceRows: read.sourceRows ? gather(read.sourceRows, positions) : positions,
    locate: (row, column) => read.locate(positions[row], column),
  };
}

/** The classes of the label as it is at this point of `prepare`. */
function labelsAt({ labelColumn, label }: Draft, table: Table): TrainingLabels {
  const classes = classesOf(
    profileOf({ table, schema: schemaOf(table) }, labelColumn),
    labelColumn,
  );
  const named = classes.findIndex((one) => String(one) === String(label?.positive));
  const labels = encodeLabels(table.column(labelColumn), { classes });
  return { classes, positive: named < 0 ? classes.length - 1 : named, labels };
}

function withLabel(table: Table, label: string): Table {
  if (!table.has(label)) return table;
  const column = table.column(label);
  return table.take(rowsWhere(table.rows, (row) => !isMissing(column, row)));
}

function callerFor(draft: Draft, run?: string): StageCaller {
  const { registry, sparkVersion, labelColumn: label } = draft;
  return new StageCaller({
    registry,
    sparkVersion,
    label,
    run,
    labelsOf: (table) => labelsAt(draft, table),
  });
}

function assertRowsLeft(
  caller: StageCaller,
  planned: PlannedStage,
  before: Table,
  after: Table,
): void {
  if (after.rows > 0 || before.rows === 0) return;
  caller.guard(planned, () => {
    throw new UserError(noRowsLeft({}));
  });
}

/** Runs `prepare` on the data, partition by partition as Spark would. */
export function prepareTable(
  read: Dataset,
  stages: readonly PlannedStage[],
  columns: Schema,
  draft: Draft,
): PreparedData {
  const caller = callerFor(draft);
  const cores = draft.loop?.options.sparkCores;
  const known = typeof cores === "number" ? read.sparkPartitions?.(cores) : undefined;
  const partitions = known ?? [read.table.rowIds];
  const notices = new Notices();
  let table = known ? read.table.take(joinRows(known)) : read.table;
  const steps = stages.map((planned) => {
    const { usesLabel } = caller.stageOf(planned);
    const rows = {
      table: usesLabel ? withLabel(table, draft.labelColumn) : table,
      partitions,
      seed: 0,
    };
    const report = (notice: Notice): void =>
      void notices.add({ ...notice, option: [...planned.at, ...notice.option ?? []] });
    const step = caller.fit(planned, rows, report);
    table = caller.transformTraining(step, rows, report);
    assertRowsLeft(caller, planned, rows.table, table);
    if (usesLabel && table.rows !== rows.table.rows && !draft.loop?.testData) {
      report(
        resampledBeforeSplit({
          stage: planned.name,
          repeats: new Set(table.rowIds).size < table.rows,
        }),
      );
    }
    return step;
  });
  let start = 0;
  const prepared = partitionSizes(partitions, table.rowIds).map((size) =>
    rowRange(start, start += size)
  );
  return {
    ...finished(table, columns, read),
    sparkPartitions: known && (() => prepared),
    steps,
    notices,
  };
}

/** Sends a test file through the fitted stages of `prepare`. */
export function prepareTestRows(
  read: Dataset,
  steps: readonly Step[],
  columns: Schema,
  draft: Draft,
): PreparedData {
  if (steps.length === 0) return unprepared(read);
  const caller = callerFor(draft, "on the test file");
  const notices = new Notices();
  const table = steps.reduce((before, step) => {
    const after = caller.transform(step, before, (notice) => notices.add(notice));
    assertRowsLeft(caller, step.planned, before, after);
    return after;
  }, read.table);
  return { ...finished(table, columns, read), steps, notices };
}
