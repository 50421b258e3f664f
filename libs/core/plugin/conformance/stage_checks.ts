import { listed, quoted } from "@perspec/diagnostics";
import {
  type Cell,
  type Field,
  rowRange,
  type Schema,
  schemaOf,
  Table,
  textColumn,
} from "@perspec/table";
import { applyStage } from "../apply_stage.ts";
import { encodeState } from "../state.ts";
import { isEqual, must } from "./assertions.ts";
import { batches } from "./batches.ts";
import { savedAndLoaded, snapshotState } from "./saved_state.ts";
import { snapshotTable, type StageHarness, type TableSnapshot } from "./stage_harness.ts";

function formatCell(cell: unknown): string {
  return Array.isArray(cell) ? `[${listed(cell)}]` : quoted(cell);
}

function formatColumns(fields: TableSnapshot["columns"]): string {
  return listed(fields.map(({ name, type }) => `${quoted(name)} (${type})`), 50) || "no columns";
}

/** Throws at the first difference. `when` says what was done differently to get `found`. */
function mustMatch(found: TableSnapshot, wanted: TableSnapshot, when: string): void {
  must(
    isEqual(found.columns, wanted.columns),
    `${when}, the columns or their widths differ: ${formatColumns(found.columns)}, ` +
      `where otherwise ${formatColumns(wanted.columns)}`,
  );
  const [ids, wantedIds] = [found, wanted].map(({ rows }) => rows.map(([id]) => id));
  must(
    isEqual(ids, wantedIds),
    `${when}, the rows are ${formatCell(ids)}, but should be ${formatCell(wantedIds)}`,
  );
  found.rows.forEach(([id, cells], row) => {
    for (const [name, cell] of cells) {
      const other = wanted.rows[row][1].get(name);
      if (isEqual(cell, other)) continue;
      const where = `${quoted(name)} in row ${id}`;
      throw new Error(
        `${when}, ${where} is ${formatCell(cell)}, but otherwise ${formatCell(other)}`,
      );
    }
  });
}

function mustMatchDeclared(declared: Field, found: Field): void {
  // Of text and vectors, `categories` is only an estimate.
  const key = found.type === "number" ? "categories" : "width";
  must(
    declared[key] === undefined || declared[key] === found[key],
    `schema gives ${quoted(found.name)} ${key} ${declared[key]}, but transform ${found[key]}`,
  );
}

/** Without `schema`, a stage may change the columns that it names, or any if it names none. */
function unchangedFields({ stage, schema, named }: StageHarness, declared: Schema): Schema {
  if (stage.schema) return declared.filter((field) => schema.includes(field));
  return named.length === 0 ? [] : schema.filter(({ name }) => !named.includes(name));
}

/** The compiler traces the label through the fields that a stage makes, so it must declare all. */
function mustNotChange(fields: Schema, input: Table, output: Table): void {
  const before = new Map(snapshotTable(input).rows);
  for (const [id, cells] of snapshotTable(output).rows) {
    for (const { name } of fields) {
      must(
        isEqual(cells.get(name), before.get(id)?.get(name)),
        `schema passes ${quoted(name)} on as it is, but transform changed it in row ${id}`,
      );
    }
  }
}

function inputsAreNotMutated(harness: StageHarness): void {
  const table = snapshotTable(harness.table);
  const others = structuredClone([harness.options, harness.schema]);
  harness.declared();
  const state = harness.fit();
  mustMatch(snapshotTable(harness.table), table, "in the input after fit");
  const fitted = snapshotState(state);
  harness.transform(state);
  harness.transformTraining(state);
  mustMatch(snapshotTable(harness.table), table, "in the input after transform");
  must(isEqual([harness.options, harness.schema], others), "the options or schema changed");
  must(isEqual(snapshotState(state), fitted), "transform changed the state");
}

function mustMatchSchema(harness: StageHarness, output: Table): void {
  const declared = harness.declared();
  const made = schemaOf(output);
  must(
    declared.length === made.length &&
      declared.every(({ name, type }, i) => made[i].name === name && made[i].type === type),
    `schema declares ${formatColumns(declared)}, but transform made ${formatColumns(made)}`,
  );
  declared.forEach((field, i) => mustMatchDeclared(field, made[i]));
  mustNotChange(unchangedFields(harness, declared), harness.table, output);
}

function schemaMatchesOutput(harness: StageHarness): void {
  mustMatchSchema(harness, harness.transform(harness.fit()));
}

function trainingRowsGetSameColumns(harness: StageHarness): void {
  const state = harness.fit();
  const output = harness.transformTraining(state);
  if (!output) return;
  mustMatchSchema(harness, output);
  const first = snapshotTable(output);
  const { columns } = snapshotTable(harness.transform(state));
  mustMatch(first, { ...first, columns }, "for the training rows");
  mustMatch(snapshotTable(harness.transformTraining(state)!), first, "when called again");
}

function pruningKeepsOutput(harness: StageHarness): void {
  const { stage, options, named, table } = harness;
  if (!stage.prune) return;
  const state = harness.fit();
  for (const kept of named) {
    const input = table.drop(named.filter((name) => name !== kept));
    const pruned = { stage, ...stage.prune(state, options, [kept]) };
    const wanted = snapshotTable(harness.transform(state, input));
    mustMatch(snapshotTable(applyStage(pruned, input)), wanted, `pruned to ${quoted(kept)}`);
  }
}

function stateSurvivesSerialisation(harness: StageHarness): void {
  const state = harness.fit();
  const loaded = savedAndLoaded(state);
  const wanted = snapshotTable(harness.transform(state));
  // A saved model is loaded by another process, which remembers nothing of this fit.
  forgetFit(harness);
  mustMatch(snapshotTable(harness.transform(loaded)), wanted, "with the state saved and loaded");
}

/** Overwrites whatever a stage may have kept outside its state, by fitting on other rows. */
function forgetFit(harness: StageHarness): void {
  try {
    harness.fit(Math.ceil(harness.table.rows / 2));
  } catch {
    // Half of the rows may rightly be too few to learn from.
  }
}

function refittingGivesSameState(harness: StageHarness): void {
  const [first, second] = [encodeState(harness.fit()), encodeState(harness.fit())];
  must(isEqual(first, second), "two fits on the same rows gave different states");
}

function rowsAreIndependent(harness: StageHarness): void {
  const { table, stage } = harness;
  if (stage.skipAtPrediction) return;
  const state = harness.fit();
  const { columns, rows } = snapshotTable(harness.transform(state));
  const byId = new Map(rows);
  const tryRows = (some: Table, when: string): void => {
    const kept = [...some.rowIds].filter((id) => byId.has(id));
    const wanted = { columns, rows: kept.map((id) => [id, byId.get(id)!] as const) };
    mustMatch(snapshotTable(harness.transform(state, some)), wanted, when);
  };
  tryRows(table, "with all the rows again");
  for (let row = 0; row < table.rows; row++) tryRows(table.take([row]), "with one row alone");
  tryRows(table.take(rowRange(0, table.rows).reverse()), "with the rows reversed");
}

/** The rows as if they had been read by themselves: numbered from 0, and with only their own texts. */
function asNewTable(table: Table): Table {
  const columns = table.names.map((name) => {
    const column = table.column(name);
    const isText = column.type === "text";
    return [name, isText ? { ...column, ...textColumn(table.texts(name)) } : column] as const;
  });
  return Table.of(columns, rowRange(0, table.rows));
}

/** Stricter than `rowsAreIndependent`, which must go on passing the stages that it once passed. */
function rowIndependentIsTrue(harness: StageHarness): void {
  const { table, stage } = harness;
  // The host never groups rows for a stage that is skipped at prediction.
  if (!stage.rowIndependent || stage.skipAtPrediction) return;
  const state = harness.fit();
  const all = snapshotTable(harness.transform(state, asNewTable(table)));
  const cellsByRow = new Map(all.rows);
  for (const { rows, description } of batches(table.rows)) {
    const wanted = [...rows.entries()]
      .filter(([, row]) => cellsByRow.has(row))
      .map(([id, row]) => [id, cellsByRow.get(row)!] as const);
    const found = snapshotTable(harness.transform(state, asNewTable(table.take(rows))));
    mustMatch(found, { columns: all.columns, rows: wanted }, description);
  }
}

function emptyInputWorks(harness: StageHarness): void {
  const state = harness.fit();
  const { columns } = snapshotTable(harness.transform(state));
  const found = snapshotTable(harness.transform(state, harness.table.head(0)));
  mustMatch(found, { columns, rows: [] }, "with no rows");
}

function absentColumnsArePassedOver(harness: StageHarness): void {
  if (!harness.stage.perColumn) return;
  const state = harness.fit();
  const whole = new Map(snapshotTable(harness.transform(state)).rows);
  for (const absent of harness.named) {
    for (
      const [id, cells] of snapshotTable(harness.transform(state, harness.table.drop([absent])))
        .rows
    ) {
      const others = whole.get(id);
      for (const [name, cell] of others ? cells : []) {
        must(
          isEqual(cell, others!.get(name)),
          `without ${quoted(absent)}, ${quoted(name)} in row ${id} is different`,
        );
      }
    }
  }
}

/** Numbers need agree only to nine digits, so that they can be typed. */
function agrees(cell: Cell, wanted: unknown): boolean {
  if (Array.isArray(cell) && Array.isArray(wanted)) {
    return cell.length === wanted.length && cell.every((entry, i) => agrees(entry, wanted[i]));
  }
  if (typeof cell !== "number" || typeof wanted !== "number") return cell === (wanted ?? null);
  return cell === wanted || Math.abs(cell - wanted) <= 1e-9 * Math.max(1, Math.abs(cell));
}

function outputIsAsExpected(harness: StageHarness): void {
  const { expected } = harness;
  if (!expected) return;
  const output = harness.transform(harness.fit());
  must(output.rows === expected.length, `${output.rows} rows came out, not ${expected.length}`);
  expected.forEach((cells, row) => {
    for (const [name, wanted] of Object.entries(cells)) {
      const cell = output.cell(row, name);
      const fault = `${quoted(name)} in row ${row} is ${formatCell(cell)}, not ${
        formatCell(wanted)
      }`;
      must(agrees(cell, wanted), fault);
    }
  });
}

/** Each check by its name, ordered so that a fault is reported by the check that describes it. */
export const STAGE_CHECKS: Readonly<Record<string, (harness: StageHarness) => void>> = {
  "inputs are not mutated": inputsAreNotMutated,
  "the schema matches the output": schemaMatchesOutput,
  "state survives serialisation": stateSurvivesSerialisation,
  "refitting gives the same state": refittingGivesSameState,
  "rows are independent": rowsAreIndependent,
  "rowIndependent is true": rowIndependentIsTrue,
  "empty input works": emptyInputWorks,
  "perColumn passes over absent columns": absentColumnsArePassedOver,
  "training rows get the same columns": trainingRowsGetSameColumns,
  "pruning keeps the output": pruningKeepsOutput,
  "the output is as expected": outputIsAsExpected,
};
