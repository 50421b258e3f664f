import { listed, quoted } from "@perspec/diagnostics";
import { type Cell, type Field, rowRange, type Schema, schemaOf, type Table } from "@perspec/table";
import { applyStage } from "../apply_stage.ts";
import { encodeState } from "../state.ts";
import { isEqual, must } from "./assertions.ts";
import { savedAndLoaded, snapshotOf } from "./saved_state.ts";
import { type Contents, contentsOf, type StageTrial } from "./stage_trial.ts";

function shown(cell: unknown): string {
  return Array.isArray(cell) ? `[${listed(cell)}]` : quoted(cell);
}

function outline(fields: Contents["columns"]): string {
  return listed(fields.map(({ name, type }) => `${quoted(name)} (${type})`), 50) || "no columns";
}

/** Throws at the first difference. `when` says what was done differently to get `found`. */
function mustMatch(found: Contents, wanted: Contents, when: string): void {
  must(
    isEqual(found.columns, wanted.columns),
    `${when}, the columns or their widths differ: ${outline(found.columns)}, ` +
      `where otherwise ${outline(wanted.columns)}`,
  );
  const [ids, wantedIds] = [found, wanted].map(({ rows }) => rows.map(([id]) => id));
  must(
    isEqual(ids, wantedIds),
    `${when}, the rows are ${shown(ids)}, but should be ${shown(wantedIds)}`,
  );
  found.rows.forEach(([id, cells], row) => {
    for (const [name, cell] of cells) {
      const other = wanted.rows[row][1].get(name);
      if (isEqual(cell, other)) continue;
      const where = `${quoted(name)} in row ${id}`;
      throw new Error(`${when}, ${where} is ${shown(cell)}, but otherwise ${shown(other)}`);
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
function passedOn({ stage, schema, named }: StageTrial, declared: Schema): Schema {
  if (stage.schema) return declared.filter((field) => schema.includes(field));
  return named.length === 0 ? [] : schema.filter(({ name }) => !named.includes(name));
}

/** The compiler traces the label through the fields that a stage makes, so none may go unsaid. */
function mustLeaveAlone(fields: Schema, input: Table, output: Table): void {
  const before = new Map(contentsOf(input).rows);
  for (const [id, cells] of contentsOf(output).rows) {
    for (const { name } of fields) {
      must(
        isEqual(cells.get(name), before.get(id)?.get(name)),
        `schema passes ${quoted(name)} on as it is, but transform changed it in row ${id}`,
      );
    }
  }
}

function inputsAreNotMutated(trial: StageTrial): void {
  const table = contentsOf(trial.table);
  const others = structuredClone([trial.options, trial.schema]);
  trial.declared();
  const state = trial.fit();
  mustMatch(contentsOf(trial.table), table, "in the input after fit");
  const fitted = snapshotOf(state);
  trial.transform(state);
  trial.transformTraining(state);
  mustMatch(contentsOf(trial.table), table, "in the input after transform");
  must(isEqual([trial.options, trial.schema], others), "the options or schema changed");
  must(isEqual(snapshotOf(state), fitted), "transform changed the state");
}

function mustMatchSchema(trial: StageTrial, output: Table): void {
  const declared = trial.declared();
  const made = schemaOf(output);
  must(
    declared.length === made.length &&
      declared.every(({ name, type }, i) => made[i].name === name && made[i].type === type),
    `schema declares ${outline(declared)}, but transform made ${outline(made)}`,
  );
  declared.forEach((field, i) => mustMatchDeclared(field, made[i]));
  mustLeaveAlone(passedOn(trial, declared), trial.table, output);
}

function schemaMatchesOutput(trial: StageTrial): void {
  mustMatchSchema(trial, trial.transform(trial.fit()));
}

function trainingRowsGetSameColumns(trial: StageTrial): void {
  const state = trial.fit();
  const output = trial.transformTraining(state);
  if (!output) return;
  mustMatchSchema(trial, output);
  const first = contentsOf(output);
  const { columns } = contentsOf(trial.transform(state));
  mustMatch(first, { ...first, columns }, "for the training rows");
  mustMatch(contentsOf(trial.transformTraining(state)!), first, "when called again");
}

function pruningKeepsOutput(trial: StageTrial): void {
  const { stage, options, named, table } = trial;
  if (!stage.prune) return;
  const state = trial.fit();
  for (const kept of named) {
    const input = table.drop(named.filter((name) => name !== kept));
    const pruned = { stage, ...stage.prune(state, options, [kept]) };
    const wanted = contentsOf(trial.transform(state, input));
    mustMatch(contentsOf(applyStage(pruned, input)), wanted, `pruned to ${quoted(kept)}`);
  }
}

function stateSurvivesSerialisation(trial: StageTrial): void {
  const state = trial.fit();
  const loaded = savedAndLoaded(state);
  const wanted = contentsOf(trial.transform(state));
  // A saved model is loaded by another process, which remembers nothing of this fit.
  forgetFit(trial);
  mustMatch(contentsOf(trial.transform(loaded)), wanted, "with the state saved and loaded");
}

/** Overwrites whatever a stage may have kept outside its state, by fitting on other rows. */
function forgetFit(trial: StageTrial): void {
  try {
    trial.fit(Math.ceil(trial.table.rows / 2));
  } catch {
    // Half of the rows may rightly be too few to learn from.
  }
}

function refittingGivesSameState(trial: StageTrial): void {
  const [first, second] = [encodeState(trial.fit()), encodeState(trial.fit())];
  must(isEqual(first, second), "two fits on the same rows gave different states");
}

function rowsAreIndependent(trial: StageTrial): void {
  const { table, stage } = trial;
  if (stage.skipAtPrediction) return;
  const state = trial.fit();
  const { columns, rows } = contentsOf(trial.transform(state));
  const byId = new Map(rows);
  const tryRows = (some: Table, when: string): void => {
    const kept = [...some.rowIds].filter((id) => byId.has(id));
    const wanted = { columns, rows: kept.map((id) => [id, byId.get(id)!] as const) };
    mustMatch(contentsOf(trial.transform(state, some)), wanted, when);
  };
  tryRows(table, "with all the rows again");
  for (let row = 0; row < table.rows; row++) tryRows(table.take([row]), "with one row alone");
  tryRows(table.take(rowRange(0, table.rows).reverse()), "with the rows reversed");
}

function emptyInputWorks(trial: StageTrial): void {
  const state = trial.fit();
  const { columns } = contentsOf(trial.transform(state));
  const found = contentsOf(trial.transform(state, trial.table.head(0)));
  mustMatch(found, { columns, rows: [] }, "with no rows");
}

function absentColumnsArePassedOver(trial: StageTrial): void {
  if (!trial.stage.perColumn) return;
  const state = trial.fit();
  const whole = new Map(contentsOf(trial.transform(state)).rows);
  for (const absent of trial.named) {
    for (const [id, cells] of contentsOf(trial.transform(state, trial.table.drop([absent]))).rows) {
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

function outputIsAsExpected(trial: StageTrial): void {
  const { expected } = trial;
  if (!expected) return;
  const output = trial.transform(trial.fit());
  must(output.rows === expected.length, `${output.rows} rows came out, not ${expected.length}`);
  expected.forEach((cells, row) => {
    for (const [name, wanted] of Object.entries(cells)) {
      const cell = output.cell(row, name);
      const fault = `${quoted(name)} in row ${row} is ${shown(cell)}, not ${shown(wanted)}`;
      must(agrees(cell, wanted), fault);
    }
  });
}

/** Each check by its name, in an order in which one fault does not pass for another. */
export const STAGE_CHECKS: Readonly<Record<string, (trial: StageTrial) => void>> = {
  "inputs are not mutated": inputsAreNotMutated,
  "the schema matches the output": schemaMatchesOutput,
  "state survives serialisation": stateSurvivesSerialisation,
  "refitting gives the same state": refittingGivesSameState,
  "rows are independent": rowsAreIndependent,
  "empty input works": emptyInputWorks,
  "perColumn passes over absent columns": absentColumnsArePassedOver,
  "training rows get the same columns": trainingRowsGetSameColumns,
  "pruning keeps the output": pruningKeepsOutput,
  "the output is as expected": outputIsAsExpected,
};
