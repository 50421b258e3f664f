import { seededRandom } from "@perspec/random";
import { rowsWhere, type Table } from "@perspec/table";
import { sampleRows } from "../sampling.ts";
import { readVariables } from "../variables.ts";

const MAX_QUERIES = 150;
const MAX_REFERENCES = 2000;
const MAX_VARIABLES = 40;

/** The chances that the kernel keeps a value. At 0 the columns are independent. */
const BANDWIDTHS = [0, 0.5, 0.8];

/**
 * The probability of drawing one row, by a kernel density estimate for categories: a new row is one
 * of the reference rows, each of whose values is kept or else drawn from its column. `matches` has,
 * for each variable, the reference rows that share the row's value. Of the bandwidths, the one that
 * gives the highest probability counts, which errs against a warning.
 */
function rowProbability(
  matches: readonly Uint32Array[],
  isCopy: Uint8Array,
  others: number,
): number {
  const estimates = BANDWIDTHS.map((keep) => {
    const kernels = Float64Array.from(isCopy, (copy) => 1 - copy);
    let allDrawn = 1;
    for (const rows of matches) {
      const drawn = (1 - keep) * Math.max(rows.length, 0.5) / others;
      allDrawn *= drawn;
      for (let i = 0; i < rows.length; i++) kernels[rows[i]] *= 1 + keep / drawn;
    }
    return allDrawn * kernels.reduce((total, kernel) => total + kernel, 0) / others;
  });
  return Math.max(...estimates);
}

/**
 * The share of the test rows that would have a copy in training if all rows were independent draws.
 * A row's own copies are left out of its estimate, so that they cannot explain themselves.
 */
export function chanceOfCopy(
  table: Table,
  columns: readonly string[],
  firstCopies: Int32Array,
  train: Uint32Array,
  test: Uint32Array,
): number {
  const random = seededRandom(0, "copies");
  const references = sampleRows(train, MAX_REFERENCES, random);
  const queries = sampleRows(test, MAX_QUERIES, random);
  const count = references.length;
  const variables = readVariables(table, columns, Uint32Array.of(...references, ...queries))
    .map(({ values }) => ({ values, distinct: new Set(values).size }))
    .sort((a, b) => b.distinct - a.distinct).slice(0, MAX_VARIABLES);
  const chances = Array.from(queries, (query, i) => {
    const isCopy = Uint8Array.from(
      references,
      (row) => Number(firstCopies[row] === firstCopies[query]),
    );
    const others = count - isCopy.reduce((total, copy) => total + copy, 0);
    if (others === 0) return 1;
    const matches = variables.map(({ values }) =>
      rowsWhere(count, (row) => values[row] === values[count + i] && isCopy[row] === 0)
    );
    return 1 - Math.exp(-train.length * rowProbability(matches, isCopy, others));
  });
  return chances.reduce((total, chance) => total + chance, 0) / chances.length;
}
