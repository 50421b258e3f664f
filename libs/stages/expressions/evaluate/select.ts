/** Chooses, row by row, among the branches of `CASE` or `coalesce`. */
import { isPresent } from "../expression.ts";
import { indexMask } from "./align.ts";
import { flatItems, itemIndex, type Vector } from "./vector.ts";

/** For each row, the branch that it takes. Every row starts at the last branch. */
export type Choices = Uint16Array;

function flatNumbers(vector: Vector, rows: number): Float64Array {
  return (vector.indexing === "constant" ? vector.items : flatItems(vector, rows)) as Float64Array;
}

/** Sends the rows that are still at `last` to `branch`, where the condition is true. */
export function chooseWhereTrue(choices: Choices, condition: Vector, branch: number, last: number) {
  const truths = flatNumbers(condition, choices.length);
  const mask = indexMask(truths);
  for (let row = 0; row < choices.length; row++) {
    // Arithmetic in place of `if`, which the processor would often mispredict.
    choices[row] -= (+(choices[row] === last) & +(truths[row & mask] === 1)) * (last - branch);
  }
}

/** Sends the rows that are still at `last` to `branch`, where the value is present. */
export function chooseWherePresent(choices: Choices, value: Vector, branch: number, last: number) {
  for (let row = 0; row < choices.length; row++) {
    if (choices[row] === last && isPresent(value.items[itemIndex(value, row)])) {
      choices[row] = branch;
    }
  }
}

/** No text is copied for each row: the result has the items of all branches, and codes into them. */
function selectTexts(choices: Choices, branches: readonly Vector[]): Vector {
  const codes = new Int32Array(choices.length);
  let count = 0;
  const starts = branches.map(({ items }) => (count += items.length) - items.length);
  for (let row = 0; row < codes.length; row++) {
    codes[row] = starts[choices[row]] + itemIndex(branches[choices[row]], row) - 1;
  }
  const items = ([] as (string | null)[]).concat(...branches.map(({ items }) => items as string[]));
  const vector = { items, indexing: codes };
  return count <= codes.length
    ? vector
    : { items: flatItems(vector, codes.length), indexing: "flat" };
}

export function select(choices: Choices, branches: readonly Vector[]): Vector {
  if (Array.isArray(branches[0].items)) return selectTexts(choices, branches);
  const items = new Float64Array(choices.length);
  const numbers = branches.map((branch) => flatNumbers(branch, items.length));
  const masks = Int32Array.from(numbers, indexMask);
  for (let row = 0; row < items.length; row++) {
    items[row] = numbers[choices[row]][row & masks[choices[row]]];
  }
  return { items, indexing: "flat" };
}
