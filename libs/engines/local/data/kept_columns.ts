import type { Plan } from "@perspec/compiler";
import { assertKeptExist } from "@perspec/loop";
import type { Dataset, Label } from "@perspec/plugin";
import type { Table } from "@perspec/table";

/** The columns that `--keep` copies to the predictions. */
export interface KeptColumns {
  readonly names: readonly string[];
  /** Their cells for the row at a position of the experiment's table. */
  readCells(position: number): (Label | null)[];
}

/** The data or a test file as it was read, and the position in it of each of its prepared rows. */
interface Input {
  readonly read: Dataset;
  readonly positions: Uint32Array;
}

function readCell(table: Table, row: number, name: string): Label | null {
  const cell = table.has(name) ? table.cell(row, name) : null;
  return typeof cell === "object" && cell !== null ? String(cell) : cell as Label | null;
}

/**
 * A column of an input is copied as it was written there, whatever `prepare` does to it. One that
 * `prepare` makes comes from `prepared`, which has the inputs' rows one after the other.
 */
export function findKeptColumns(
  names: readonly string[],
  plan: Plan,
  prepared: Table,
  inputs: readonly Input[],
): KeptColumns {
  const made = prepared.names.filter((name) =>
    plan.prepare.some(({ makes }) => makes.some((field) => field.name === name)) &&
    !plan.schema.some((field) => field.name === name)
  );
  const { table, verbatim } = inputs.at(-1)!.read;
  const file = (plan.loop.testData ?? plan.data)?.path;
  assertKeptExist(names, [...table.names, ...verbatim?.names ?? [], ...made], file);
  return {
    names,
    readCells(position) {
      let [input, at] = [0, position];
      while (at >= inputs[input].positions.length) at -= inputs[input++].positions.length;
      const { read: { table, verbatim }, positions } = inputs[input];
      return names.map((name) => {
        const source = [verbatim, table].find((one) => one?.has(name));
        return source ? readCell(source, positions[at], name) : readCell(prepared, position, name);
      });
    },
  };
}
