/** The search for a sum, difference, product or ratio of columns that separates the classes. */
import { seededRandom } from "@perspec/random";
import { gather, rowsWhere } from "@perspec/table";
import { sampleRows } from "../sampling.ts";
import { MISSING, type Variable } from "../variables.ts";
import { type Derived, explainedVariance, type LabelSample } from "./label_sample.ts";
import { forEachSubset } from "./subsets.ts";

/**
 * There are too many formulas to try each on all rows. So each is tried on small blocks, which have
 * `HALF` rows of one class and then as many of the others. Chance separates one block in 800.
 */
const HALF = 8;
const BLOCKS = 24;
/** A formula is given up if it separates none of the first blocks. */
const FIRST_BLOCKS = 3;
const FINALISTS = 5;

/** For two and for three terms: which are subtracted or divided by. Negating all changes nothing. */
const INVERSIONS: Readonly<Record<number, readonly (readonly number[])[]>> = {
  2: [[0, 1], [0, 0]],
  3: [[0, 0, 0], [0, 0, 1], [0, 1, 0], [1, 0, 0]],
};

interface Operation {
  readonly isProduct: boolean;
  readonly symbols: readonly [plain: string, inverted: string];
  invert(value: number): number;
}

const OPERATIONS: readonly Operation[] = [
  { isProduct: false, symbols: ["+", "-"], invert: (value) => -value },
  { isProduct: true, symbols: ["*", "/"], invert: (value) => 1 / value },
];

interface Formula {
  readonly parts: readonly Variable[];
  readonly operation: Operation;
  readonly inverted: readonly number[];
  readonly separated: number;
}

function drawBlocks({ labels, counts }: LabelSample): number[] {
  const random = seededRandom(0, "formula blocks");
  const sides = [...counts.keys()].filter((k) =>
    counts[k] >= HALF && labels.length - counts[k] >= HALF
  )
    .map((k) =>
      [true, false].map((isOwn) => rowsWhere(labels.length, (row) => (labels[row] === k) === isOwn))
    );
  if (sides.length === 0) return [];
  return Array.from({ length: BLOCKS }, (_, i) => sides[i % sides.length]).flat()
    .flatMap((rows) => [...sampleRows(rows, HALF, random)]);
}

const block = new Float64Array(2 * HALF);

/** Whether the range of one half of the block holds no value of the other half. NaN is passed over. */
function excludesOthers(own: number, others: number): boolean {
  let [min, max] = [Infinity, -Infinity];
  for (let i = own; i < own + HALF; i++) {
    if (block[i] < min) min = block[i];
    if (block[i] > max) max = block[i];
  }
  for (let i = others; i < others + HALF; i++) if (block[i] >= min && block[i] <= max) return false;
  return min <= max;
}

function countSeparated(
  isProduct: boolean,
  a: Float64Array,
  b: Float64Array,
  c: Float64Array,
): number {
  let separated = 0;
  for (let n = 0; n < BLOCKS && (separated > 0 || n < FIRST_BLOCKS); n++) {
    for (let i = 0, at = n * block.length; i < block.length; i++, at++) {
      block[i] = isProduct ? a[at] * b[at] * c[at] : a[at] + b[at] + c[at];
    }
    if (excludesOthers(0, HALF) || excludesOthers(HALF, 0)) separated++;
  }
  return separated;
}

function withNaN({ values }: Variable): Float64Array {
  return values.map((value) => value === MISSING ? NaN : value);
}

function evaluate(
  { parts, operation: { isProduct, invert, symbols }, inverted }: Formula,
): Derived {
  const values = parts.map((part, i) => inverted[i] ? withNaN(part).map(invert) : withNaN(part))
    .reduce((a, b) => a.map((value, row) => isProduct ? value * b[row] : value + b[row]))
    .map((value) => Number.isNaN(value) ? MISSING : value);
  const name = [...parts.keys()].sort((i, j) => inverted[i] - inverted[j])
    .map((i, position) => `${position > 0 ? ` ${symbols[inverted[i]]} ` : ""}${parts[i].name}`)
    .join("");
  return { name, isText: false, values, parts };
}

/** The few formulas of these numbers that are the likeliest to give the label. */
export function findFormulas(numbers: readonly Variable[], sample: LabelSample): Derived[] {
  const rows = drawBlocks(sample);
  if (rows.length === 0) return [];
  const terms = numbers.map((variable) => {
    const values = gather(withNaN(variable), rows);
    return { variable, forms: OPERATIONS.map(({ invert }) => [values, values.map(invert)]) };
  });
  const neutral = OPERATIONS.map(({ isProduct }) =>
    new Float64Array(rows.length).fill(Number(isProduct))
  );
  const found: Formula[] = [];
  forEachSubset(terms, ({ variable }) => explainedVariance(variable, sample), (subset) => {
    for (let o = 0; o < OPERATIONS.length; o++) {
      for (const inverted of INVERSIONS[subset.length]) {
        const separated = countSeparated(
          OPERATIONS[o].isProduct,
          subset[0].forms[o][inverted[0]],
          subset[1].forms[o][inverted[1]],
          subset[2]?.forms[o][inverted[2]] ?? neutral[o],
        );
        if (separated < BLOCKS / 3) continue;
        found.push({
          parts: subset.map(({ variable }) => variable),
          operation: OPERATIONS[o],
          inverted,
          separated,
        });
      }
    }
  });
  // A pair that gives the label still nearly does with any small third term, so triples rank apart.
  return [2, 3].flatMap((size) =>
    found.filter(({ parts }) => parts.length === size).sort((a, b) => b.separated - a.separated)
      .slice(0, FINALISTS).map(evaluate)
  );
}
