import { cellReader } from "@perspec/io/cells";
import type { ReadingRecord } from "@perspec/plugin";
import { type Column, Table, textColumn } from "@perspec/table";
import type { Row } from "./inputs/row_table.ts";
import { answerReader, type Prediction } from "./loaded_model.ts";
import type { Predictor } from "./predictor.ts";
import type { ModelInput } from "./trained_model.ts";

/** A row's value, if it is one like those of training and so can get no warning. */
type UsualCell = (row: Row) => number | string | undefined;

function usualCell(input: ModelInput, reading?: ReadingRecord): UsualCell {
  const { name, type, texts, statistics: { min = -Infinity, max = Infinity } = {} } = input;
  if (type === "vector") return () => undefined;
  const read = cellReader(input, reading);
  const known = texts && new Set(texts);
  return (row) => {
    const cell = Object.hasOwn(row, name) ? read(row[name]) : undefined;
    if (typeof cell === "string") return !known || known.has(cell) ? cell : undefined;
    return typeof cell === "number" && cell >= min && cell <= max ? cell : undefined;
  };
}

function columnOf({ type }: ModelInput, cells: unknown[]): Column {
  if (type === "text") return textColumn(cells as string[]);
  return { type: type as "number" | "boolean", values: cells as number[] };
}

/**
 * Scores the usual rows of a list as one table, which is many times as fast as one by one. The others
 * get `undefined`: `LoadedModel.predict` has their answers, warnings and errors.
 */
export function predictTogether(
  predictor: Predictor,
): (rows: readonly Row[]) => (Prediction | undefined)[] {
  const { inputs, reading, stages, model, label: { classes } } = predictor.trained;
  // A faulty plugin could let one caller's rows change another's answers.
  if ([...stages, model, ...model.members ?? []].some(({ plugin }) => plugin)) return () => [];
  const readers = inputs.map((input) => usualCell(input, reading));
  const answerAt = answerReader(classes);

  function predict(cells: readonly unknown[][], positions: readonly number[]): Prediction[] {
    const found = predictor.predict(Table.of(
      inputs.map((input, i) => [input.name, columnOf(input, cells.map((row) => row[i]))]),
    ));
    const answers: Prediction[] = [];
    if (found.skipped.length > 0 || found.notices.length > 0) return answers;
    positions.forEach((position, i) => answers[position] = answerAt(found, i));
    return answers;
  }

  return (rows) => {
    const [cells, positions]: [unknown[][], number[]] = [[], []];
    rows.forEach((row, position) => {
      if (typeof row !== "object" || row === null || Array.isArray(row)) return;
      const own = readers.map((read) => read(row));
      if (own.includes(undefined)) return;
      cells.push(own);
      positions.push(position);
    });
    try {
      return cells.length > 1 ? predict(cells, positions) : [];
    } catch {
      // The row at fault meets the same error on its own.
      return [];
    }
  };
}
