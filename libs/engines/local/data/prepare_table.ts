import { type PlannedStage, profileDataset, type ResolvedSpec } from "@perspec/compiler";
import { Notices } from "@perspec/diagnostics";
import {
  currentClasses,
  fitPrepare,
  type PrepareBackend,
  type Prepared,
  prepareTestFile,
} from "@perspec/loop";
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
import { fitStage } from "../backend/fit_stage.ts";
import { type LocalFrame, tableFrame } from "../backend/frame.ts";
import { StageCaller } from "../backend/stage_caller.ts";
import { joinRows, partitionSizes } from "../rows.ts";

/** A dataset after `prepare`. Its rows are numbered afresh, and `locate` takes those numbers. */
export interface PreparedData
  extends
    Pick<Dataset, "table" | "locate" | "sparkPartitions">,
    Pick<Prepared<LocalFrame>, "steps" | "notices"> {
  /** For each row, its position in the data as read. */
  readonly positions: Uint32Array;
  /** For each row, its number in its input. */
  readonly sourceRows: Uint32Array;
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

/** Puts the columns in their declared order, and numbers the rows afresh. */
function toPreparedData(
  { frame: { table }, steps, notices }: Prepared<LocalFrame>,
  columns: Schema,
  read: Dataset,
): PreparedData {
  const positions = table.rowIds;
  const ordered = columns.filter(({ name }) => table.has(name))
    .map(({ name }) => [name, table.column(name)] as const);
  return {
    table: Table.of(ordered, rowRange(0, table.rows)),
    positions,
    sourceRows: read.sourceRows ? gather(read.sourceRows, positions) : positions,
    locate: (row, column) => read.locate(positions[row], column),
    steps,
    notices,
  };
}

function prepareBackend(resolved: ResolvedSpec): PrepareBackend<LocalFrame> {
  const { registry, sparkVersion, labelColumn: label } = resolved;
  function trainingLabels(table: Table): TrainingLabels {
    const classes = currentClasses(
      resolved,
      profileDataset({ table, schema: schemaOf(table) }, label),
    );
    return { ...classes, labels: encodeLabels(table.column(label), classes) };
  }
  const environment = { registry, sparkVersion, label, trainingLabels };
  return {
    labelled(frame) {
      const { table } = frame;
      if (!table.has(label)) return frame;
      const column = table.column(label);
      const kept = rowsWhere(table.rows, (row) => !isMissing(column, row));
      return tableFrame(table.take(kept), frame.partitions);
    },
    fitStage: (planned, frame, setting) =>
      fitStage(new StageCaller(environment, planned), frame, setting),
    countSourceRows: ({ table }) => new Set(table.rowIds).size,
  };
}

/** Runs `prepare` on the data, partition by partition as Spark would. */
export async function prepareTable(
  read: Dataset,
  stages: readonly PlannedStage[],
  columns: Schema,
  resolved: ResolvedSpec,
): Promise<PreparedData> {
  const cores = resolved.loop?.options.sparkCores;
  const known = typeof cores === "number" ? read.sparkPartitions?.(cores) : undefined;
  const frame = tableFrame(known ? read.table.take(joinRows(known)) : read.table, known);
  const prepared = await fitPrepare(prepareBackend(resolved), resolved, stages, frame);
  let start = 0;
  const partitions = known && partitionSizes(known, prepared.frame.rowIds)
    .map((size) => rowRange(start, start += size));
  return {
    ...toPreparedData(prepared, columns, read),
    sparkPartitions: partitions && (() => partitions),
  };
}

/** Sends a test file through the fitted stages of `prepare`. */
export async function prepareTestRows(
  read: Dataset,
  { steps }: PreparedData,
  columns: Schema,
): Promise<PreparedData> {
  if (steps.length === 0) return unprepared(read);
  return toPreparedData(await prepareTestFile(steps, tableFrame(read.table)), columns, read);
}
