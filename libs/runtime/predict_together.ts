import { cellReader } from "@perspec/io/cells";
import type { ReadingRecord } from "@perspec/plugin";
import { type Column, Table, textColumn } from "@perspec/table";
import type { Row } from "./inputs/row_table.ts";
import { answerReader, type Prediction } from "./loaded_model.ts";
import type { Predictor } from "./predictor.ts";
import type { ModelInput } from "./trained_model.ts";

type Cell = number | string;

/** Reads one input of usual rows: those with values like training's, which can get no warning. */
interface UsualInput {
  /** Undefined for a value that is not usual. A listed text is given as its position. */
  cellOf(value: unknown): Cell | undefined;
  columnOf(cells: Cell[]): Column;
}

function usualInput(input: ModelInput, reading?: ReadingRecord): UsualInput {
  const { type, texts, statistics: { min = -Infinity, max = Infinity } = {} } = input;
  const read = type === "vector" ? () => undefined : cellReader(input, reading);
  if (type !== "text") {
    return {
      cellOf(value) {
        const cell = read(value);
        return typeof cell === "number" && cell >= min && cell <= max ? cell : undefined;
      },
      columnOf: (values) => ({ type: type as "number" | "boolean", values: values as number[] }),
    };
  }
  if (!texts) {
    return {
      cellOf: (value) => read(value) ?? undefined,
      columnOf: (cells) => textColumn(cells as string[]),
    };
  }
  // Most values are spelt as they are listed, and need no reading.
  const codes = new Map<unknown, number>();
  texts.forEach((text, code) => read(text) === text && codes.set(text, code));
  return {
    cellOf: (value) => codes.get(value) ?? codes.get(read(value)),
    columnOf: (cells) => ({ type, codes: cells as number[], dictionary: texts }),
  };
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
  const readers = inputs.map((input) => usualInput(input, reading));
  const answerAt = answerReader(classes);

  /** Writes a row's cells at position `at` of the columns, and returns whether all are usual. */
  function readRow(row: Row, columns: Cell[][], at: number): boolean {
    if (typeof row !== "object" || row === null || Array.isArray(row)) return false;
    for (let i = 0; i < inputs.length; i++) {
      const { name } = inputs[i];
      const cell = Object.hasOwn(row, name) ? readers[i].cellOf(row[name]) : undefined;
      if (cell === undefined) return false;
      columns[i][at] = cell;
    }
    return true;
  }

  function predict(columns: Cell[][], positions: readonly number[]): Prediction[] {
    for (const cells of columns) cells.length = positions.length;
    const found = predictor.predict(
      Table.of(inputs.map(({ name }, i) => [name, readers[i].columnOf(columns[i])])),
    );
    const answers: Prediction[] = [];
    if (found.skipped.length > 0 || found.notices.length > 0) return answers;
    positions.forEach((position, i) => answers[position] = answerAt(found, i));
    return answers;
  }

  return (rows) => {
    const columns = inputs.map((): Cell[] => []);
    const positions: number[] = [];
    rows.forEach((row, at) => readRow(row, columns, positions.length) && positions.push(at));
    try {
      return positions.length > 1 ? predict(columns, positions) : [];
    } catch {
      // The row at fault meets the same error on its own.
      return [];
    }
  };
}
