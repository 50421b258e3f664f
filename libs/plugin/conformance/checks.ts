import { isDeepStrictEqual } from "node:util";
import { listed, quoted } from "@perspec/diagnostics";
import { type Cell, type Field, rowRange, type Schema, schemaOf, type Table } from "@perspec/table";
import { stageFitContext } from "../contexts.ts";
import { decodeState, encodeState } from "../state.ts";
import { type Contents, contentsOf, type Trial } from "./trial.ts";

function must(holds: boolean, fault: string): void {
  if (!holds) throw new Error(fault);
}

function shown(cell: unknown): string {
  return Array.isArray(cell) ? `[${listed(cell)}]` : quoted(cell);
}

function outline(fields: Contents["columns"]): string {
  return listed(fields.map(({ name, type }) => `${quoted(name)} (${type})`), 50) || "no columns";
}

/** Throws at the first difference. `when` says what was done differently to get `found`. */
function mustMatch(found: Contents, wanted: Contents, when: string): void {
  must(
    isDeepStrictEqual(found.columns, wanted.columns),
    `${when}, the columns or their widths differ: ${outline(found.columns)}, ` +
      `where otherwise ${outline(wanted.columns)}`,
  );
  const [ids, wantedIds] = [found, wanted].map(({ rows }) => rows.map(([id]) => id));
  must(
    isDeepStrictEqual(ids, wantedIds),
    `${when}, the rows are ${shown(ids)}, but should be ${shown(wantedIds)}`,
  );
  found.rows.forEach(([id, cells], row) => {
    for (const [name, cell] of cells) {
      const other = wanted.rows[row][1].get(name);
      if (isDeepStrictEqual(cell, other)) continue;
      const spot = `${quoted(name)} in row ${id}`;
      throw new Error(`${when}, ${spot} is ${shown(cell)}, but otherwise ${shown(other)}`);
    }
  });
}

function mustKeepPromise(promised: Field, found: Field): void {
  // Of text and vectors, `categories` is only an estimate.
  const key = found.type === "number" ? "categories" : "width";
  must(
    promised[key] === undefined || promised[key] === found[key],
    `schema gives ${quoted(found.name)} ${key} ${promised[key]}, but transform ${found[key]}`,
  );
}

/** Without `schema`, a stage may change the columns that it names, or any if it names none. */
function passedOn({ stage, schema, named }: Trial, declared: Schema): Schema {
  if (stage.schema) return declared.filter((field) => schema.includes(field));
  return named.length === 0 ? [] : schema.filter(({ name }) => !named.includes(name));
}

/** The compiler traces the label through the fields that a stage makes, so none may go unsaid. */
function mustLeaveAlone(fields: Schema, input: Table, output: Table): void {
  const before = new Map(contentsOf(input).rows);
  for (const [id, cells] of contentsOf(output).rows) {
    for (const { name } of fields) {
      must(
        isDeepStrictEqual(cells.get(name), before.get(id)?.get(name)),
        `schema passes ${quoted(name)} on as it is, but transform changed it in row ${id}`,
      );
    }
  }
}

function inputsAreNotMutated(trial: Trial): void {
  const table = contentsOf(trial.table);
  const others = structuredClone([trial.options, trial.schema]);
  trial.declared();
  const state = trial.fit();
  mustMatch(contentsOf(trial.table), table, "in the input after fit");
  const fitted = encodeOrNothing(state);
  trial.transform(state);
  mustMatch(contentsOf(trial.table), table, "in the input after transform");
  must(isDeepStrictEqual([trial.options, trial.schema], others), "the options or schema changed");
  must(isDeepStrictEqual(encodeOrNothing(state), fitted), "transform changed the state");
}

/** State that cannot be encoded is left for the check that is about that. */
function encodeOrNothing(state: unknown): unknown {
  try {
    return encodeState(state);
  } catch {
    return undefined;
  }
}

function schemaMatchesOutput(trial: Trial): void {
  const declared = trial.declared();
  const output = trial.transform(trial.fit());
  const made = schemaOf(output);
  must(
    declared.length === made.length &&
      declared.every(({ name, type }, i) => made[i].name === name && made[i].type === type),
    `schema declares ${outline(declared)}, but transform made ${outline(made)}`,
  );
  declared.forEach((field, i) => mustKeepPromise(field, made[i]));
  mustLeaveAlone(passedOn(trial, declared), trial.table, output);
}

function stateSurvivesSerialisation(trial: Trial): void {
  const state = trial.fit();
  const loaded = decodeState(JSON.parse(JSON.stringify(encodeState(state))));
  const wanted = contentsOf(trial.transform(state));
  // A saved model is loaded by another process, which remembers nothing of this fit.
  forgetFit(trial);
  mustMatch(contentsOf(trial.transform(loaded)), wanted, "with the state saved and loaded");
}

/** Overwrites whatever a stage may have kept outside its state, by fitting on other rows. */
function forgetFit({ stage, table, options }: Trial): void {
  try {
    const half = table.head(Math.ceil(table.rows / 2));
    stage.fit?.(half, options, stageFitContext(half));
  } catch {
    // Half of the rows may rightly be too few to learn from.
  }
}

function refittingGivesSameState(trial: Trial): void {
  const [first, second] = [encodeState(trial.fit()), encodeState(trial.fit())];
  must(isDeepStrictEqual(first, second), "two fits on the same rows gave different states");
}

function rowsAreIndependent(trial: Trial): void {
  const { table } = trial;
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

function emptyInputWorks(trial: Trial): void {
  const state = trial.fit();
  const { columns } = contentsOf(trial.transform(state));
  const found = contentsOf(trial.transform(state, trial.table.head(0)));
  mustMatch(found, { columns, rows: [] }, "with no rows");
}

function absentColumnsArePassedOver(trial: Trial): void {
  if (!trial.stage.perColumn) return;
  const state = trial.fit();
  const whole = new Map(contentsOf(trial.transform(state)).rows);
  for (const absent of trial.named) {
    for (const [id, cells] of contentsOf(trial.transform(state, trial.table.drop([absent]))).rows) {
      const others = whole.get(id);
      for (const [name, cell] of others ? cells : []) {
        must(
          isDeepStrictEqual(cell, others!.get(name)),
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

function outputIsAsExpected(trial: Trial): void {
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
export const CHECKS: Readonly<Record<string, (trial: Trial) => void>> = {
  "inputs are not mutated": inputsAreNotMutated,
  "the schema matches the output": schemaMatchesOutput,
  "state survives serialisation": stateSurvivesSerialisation,
  "refitting gives the same state": refittingGivesSameState,
  "rows are independent": rowsAreIndependent,
  "empty input works": emptyInputWorks,
  "perColumn passes over absent columns": absentColumnsArePassedOver,
  "the output is as expected": outputIsAsExpected,
};
