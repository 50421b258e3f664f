import { grouped, quoted } from "@perspec/diagnostics";
import { classCounts } from "@perspec/plugin";
import { gather, isMissing } from "@perspec/table";
import type { LeakContext } from "../input.ts";
import { MISSING, type Variable } from "../variables.ts";
import { codeLength, isBeyondChance, type LabelSample } from "./label_sample.ts";

/** The filled rows, or else the empty ones, must include this share of one class's rows. */
const MIN_COVERED = 0.5;
/** The share that they include of the other classes' rows may be at most this times as large. */
const MAX_OTHERS = 0.03;
/** This share of them must have that class. */
const MIN_PURITY = 0.9;

/** The evidence, if a column is filled in, or left empty, for one class only. */
export function missingnessEvidence(
  context: LeakContext,
  sample: LabelSample,
  { name, values }: Variable,
): string | undefined {
  const { table, labels, rows, classCount, label } = context;
  if (!values.includes(MISSING) || !table.has(name)) return undefined;
  const column = table.column(name);
  const totals = classCounts(labels, classCount);
  const missing = classCounts(
    gather(labels, rows.filter((row) => isMissing(column, row))),
    classCount,
  );
  const sides = { "filled in": totals.map((total, k) => total - missing[k]), missing };
  for (const [state, counts] of Object.entries(sides)) {
    const size = counts.reduce((total, count) => total + count);
    const own = Math.max(...counts);
    const k = counts.indexOf(own);
    const rest = rows.length - totals[k];
    const [covered, others] = [own / totals[k], (size - own) / rest];
    const givesAway = covered >= MIN_COVERED && others <= MAX_OTHERS * covered &&
      own >= MIN_PURITY * size;
    const information = codeLength([totals[k], rest]) -
      codeLength([own, size - own]) - codeLength([totals[k] - own, rest - size + own]);
    if (!givesAway || !isBeyondChance(sample, information)) continue;
    return `The column ${quoted(name)} is ${state} for ${grouped(own)} of the ${
      grouped(totals[k])
    } ` +
      `rows of class ${quoted(label.classes[k])}, and for ${grouped(size - own)} of the other ` +
      `${grouped(rest)}, so that alone gives the label away.`;
  }
  return undefined;
}
