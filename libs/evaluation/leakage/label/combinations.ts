/** The search for two or three columns whose categories or ranges together give the label. */
import { seededRandom } from "@perspec/random";
import { rowRange } from "@perspec/table";
import { association, type Levels, numberLevels } from "../probe/levels.ts";
import { sampleRows } from "../sampling.ts";
import { MISSING, type Variable } from "../variables.ts";
import type { Derived, LabelSample } from "./label_sample.ts";
import { forEachSubset } from "./subsets.ts";

const MAX_LEVELS = 16;
const MAX_CELLS = 256;
/** Where most combinations never occur, those that do may each stand for one entity. */
const MIN_OCCUPIED = 0.5;
/** A subset is given up when more rows than these differ from the last row of their combination. */
const MAX_CONFLICTS = { rows: 3, shareOfChance: 0.2 };
const FINALISTS = 5;

interface Category extends Levels {
  readonly variable: Variable;
}

/** Whether each value lies in the range of one class: the class whose range leaves most rows out. */
function classRange(variable: Variable, { labels, counts }: LabelSample): Category {
  const { values } = variable;
  const [min, max] = [Infinity, -Infinity].map((start) =>
    new Float64Array(counts.length).fill(start)
  );
  for (let row = 0; row < values.length; row++) {
    min[labels[row]] = Math.min(min[labels[row]], values[row]);
    max[labels[row]] = Math.max(max[labels[row]], values[row]);
  }
  let best = { cells: new Uint32Array(values.length), outside: 0 };
  counts.forEach((count, k) => {
    const cells = new Uint32Array(values.length);
    let outside = 0;
    for (let row = 0; row < values.length; row++) {
      outside += cells[row] = Number(values[row] < min[k] || values[row] > max[k]);
    }
    if (count > 0 && outside > best.outside) best = { cells, outside };
  });
  return { variable, cells: best.cells, size: 2 };
}

function findLevels(variable: Variable, sample: LabelSample): Category[] {
  const { cells, size } = numberLevels(variable.values);
  return [
    ...size > 1 && size <= MAX_LEVELS ? [{ variable, cells, size }] : [],
    ...size > 2 && !variable.isText ? [classRange(variable, sample)] : [],
  ];
}

function findCell(subset: readonly Category[], row: number): number {
  let cell = 0;
  for (let i = 0; i < subset.length; i++) cell = cell * subset[i].size + subset[i].cells[row];
  return cell;
}

/** The combination of each row. It is missing where no other row has it, since that shows nothing. */
function combine(subset: readonly Category[]): Derived {
  const cells = Float64Array.from(subset[0].cells, (_, row) => findCell(subset, row));
  const rows = new Uint32Array(MAX_CELLS);
  for (const cell of cells) rows[cell]++;
  const parts = subset.map(({ variable }) => variable);
  return {
    name: "",
    isText: true,
    values: cells.map((cell) => rows[cell] > 1 ? cell : MISSING),
    parts,
  };
}

/** The few combinations of these variables that are the likeliest to give the label. */
export function findCombinations(variables: readonly Variable[], sample: LabelSample): Derived[] {
  const { labels, counts } = sample;
  const order = sampleRows(
    rowRange(0, labels.length),
    labels.length,
    seededRandom(0, "combinations"),
  );
  const byChance = counts.reduce((rest, count) => rest - (count / labels.length) ** 2, 1);
  const allowed = MAX_CONFLICTS.shareOfChance * byChance;
  const lastLabels = new Int32Array(MAX_CELLS);
  const found: { subset: readonly Category[]; cost: number }[] = [];
  const levels = variables.flatMap((variable) => findLevels(variable, sample));
  forEachSubset(levels, (one) => association(one, sample, order), (subset) => {
    const size = subset.reduce((product, one) => product * one.size, 1);
    if (size > MAX_CELLS) return;
    lastLabels.fill(-1, 0, size);
    let [pairs, conflicts] = [0, 0];
    for (let i = 0; i < order.length; i++) {
      const cell = findCell(subset, order[i]);
      const last = lastLabels[cell];
      lastLabels[cell] = labels[order[i]];
      if (last < 0) continue;
      pairs++;
      if (last !== lastLabels[cell] && ++conflicts > MAX_CONFLICTS.rows + allowed * pairs) return;
    }
    const occupied = labels.length - pairs;
    if (occupied >= MIN_OCCUPIED * size) found.push({ subset, cost: conflicts + occupied });
  });
  return found.sort((a, b) => a.cost - b.cost).slice(0, FINALISTS).map(({ subset }) =>
    combine(subset)
  );
}
