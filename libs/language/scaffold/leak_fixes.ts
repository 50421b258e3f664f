import { defineWarning, quoted, UserError, type Warning } from "@perspec/diagnostics";
import { detectLeaks, type LeakRule } from "@perspec/leakage";
import { encodeLabels, type LoopInput } from "@perspec/plugin";
import { timeSplit } from "@perspec/splits";
import { isMissing, missingCount, rowsWhere, type Table } from "@perspec/table";
import type { ColumnUse } from "./columns/column_use.ts";
import type { DateFormat } from "./columns/date_format.ts";
import type { StarterLabel } from "./label.ts";
import { commentLines, stageLines, toYaml } from "./yaml_text.ts";

const MAX_PASSES = 4;
const FOLDS = 5;
/** With fewer rows than this, a legitimate feature may match the label by chance. */
const MIN_ROWS_TO_DROP = 100;

/** The changes that keep leaks out of a starter experiment. */
export interface LeakFixes {
  uses: readonly ColumnUse[];
  /** The lines under `prepare`. */
  readonly prepare: string[];
  /** The lines of `evaluate`, where a random split would mislead. */
  evaluate?: string[];
  time?: { readonly column?: string };
  /** The messages of possible leaks that are not fixed, to be written as comments. */
  readonly openWarnings: string[];
  /** Each leak, with what was done about it. */
  readonly warnings: Warning[];
}

/** Records a leak and the action taken, and returns both as the text of a comment. */
function report(fixes: LeakFixes, { code, data }: Warning, action: string): string {
  const word = defineWarning(code, () => `${data!.evidence} ${action} (${code})`);
  fixes.warnings.push(word({ ...data }));
  return fixes.warnings.at(-1)!.message;
}

/** Passes on a warning that only the user can settle. */
function leaveToUser(fixes: LeakFixes, leak: Warning): void {
  fixes.warnings.push(leak);
  fixes.openWarnings.push(leak.message);
}

function keptNames({ uses }: LeakFixes): string[] {
  return uses.filter(({ kind }) => kind !== "leftOut").map(({ name }) => name);
}

/** Leaves a column out and returns true, unless it is no feature or the only one. */
function leaveOut(fixes: LeakFixes, column: string, reason: string): boolean {
  const kept = keptNames(fixes);
  if (kept.length === 1 || !kept.includes(column)) return false;
  fixes.uses = fixes.uses.map((use) =>
    use.name === column ? { ...use, kind: "leftOut", reason } : use
  );
  return true;
}

function dropLeakingColumn(fixes: LeakFixes, leak: Warning, rows: number): boolean {
  const { column, rule } = leak.data as { column: string; rule: LeakRule };
  const isFlag = fixes.uses.some((use) => use.name === column && use.isFlag);
  const isPlain = rule === "copy" || (rule === "missing" && !isFlag);
  const mayBeHonest = rule === "boundary" || (rows < MIN_ROWS_TO_DROP && !isPlain);
  const reason = "it gives the label away (label-leak). Keep it only if it is known beforehand";
  if (mayBeHonest || !leaveOut(fixes, column, reason)) return false;
  report(fixes, leak, "The experiment leaves it out.");
  return true;
}

function dropRepeats(fixes: LeakFixes, leak: Warning): void {
  const comment = report(fixes, leak, "The experiment keeps the first of each.");
  const { columns } = leak.data!;
  fixes.prepare.push(
    ...commentLines(comment, "  "),
    ...columns ? stageLines("dropDuplicates", { columns }) : ["  - dropDuplicates"],
  );
}

function splitByGroup(fixes: LeakFixes, leak: Warning, table: Table): void {
  const { column, isPure, mayBeCategory } = leak.data as
    & { column: string }
    & Record<string, unknown>;
  if (mayBeCategory) return leaveToUser(fixes, leak);
  const comment = report(fixes, leak, "The experiment keeps each group on one side of the split.");
  const values = table.column(column);
  if (missingCount(values) > 0) {
    const value = values.type === "text" ? "(missing)" : -1;
    fixes.prepare.push(
      "  # Rows without a group form one group.",
      ...stageLines("impute", { columns: [column], value }),
    );
  }
  if (isPure) {
    leaveOut(fixes, column, "it names groups of rows, each with its own label (grouped-rows)");
  }
  fixes.evaluate = [
    ...commentLines(comment),
    "evaluate:",
    `  kfold: ${toYaml({ k: FOLDS, stratify: true, group: column, seed: 1234 })}`,
  ];
}

/** The options of `timeSplit` with the most windows that these rows can fill. */
function timeOptions(all: Table, column?: string, date?: DateFormat): object | undefined {
  const times = column === undefined ? undefined : all.column(column);
  const table = times ? all.take(rowsWhere(all.rows, (row) => !isMissing(times, row))) : all;
  for (let k = FOLDS; k > 0; k--) {
    const options = times
      ? { column, k, dateOrder: date?.dateOrder, firstYear: date?.firstYear }
      : { rowOrder: true, k };
    try {
      const input = { table, dataRows: table.rows } as LoopInput;
      timeSplit.prepare(input, timeSplit.options.parse(options));
      return options;
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
    }
  }
  return undefined;
}

function splitByTime(fixes: LeakFixes, leak: Warning, table: Table): void {
  const column = leak.data!.column as string | undefined;
  // The split must read the same dates as `dateParts` does.
  const use = fixes.uses.find(({ name }) => name === column);
  const options = timeOptions(table, column, use?.kind === "date" ? use.date : undefined);
  if (!options) return leaveToUser(fixes, leak);
  const comment = report(fixes, leak, "The experiment tests on later rows, with timeSplit.");
  if (column !== undefined && missingCount(table.column(column)) > 0) {
    fixes.prepare.push(
      ...commentLines(`Rows without ${quoted(column)} cannot be put in order.`, "  "),
      ...stageLines("dropMissing", { columns: [column] }),
    );
  }
  fixes.time = { column };
  fixes.evaluate = [...commentLines(comment), "evaluate:", `  timeSplit: ${toYaml(options)}`];
}

/** Runs the leak checks on the columns that would be used, and fixes what they find. */
export function leakFixes(
  table: Table,
  label: StarterLabel,
  uses: readonly ColumnUse[],
): LeakFixes {
  const fixes: LeakFixes = { uses, prepare: [], openWarnings: [], warnings: [] };
  const labels = encodeLabels(table.column(label.column), label);
  const detect = (): Warning[] => detectLeaks({ table, label, labels, features: keptNames(fixes) });
  const ofCode = (code: string): Warning[] => leaks.filter((leak) => leak.code === code);
  let leaks = detect();
  // A column that gives the label away can hide other leaks.
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const dropped = ofCode("label-leak").map((leak) => dropLeakingColumn(fixes, leak, table.rows));
    if (!dropped.includes(true)) break;
    leaks = detect();
  }
  for (const leak of ofCode("label-leak")) leaveToUser(fixes, leak);
  for (const leak of ofCode("duplicate-rows")) dropRepeats(fixes, leak);
  for (const leak of ofCode("time-ordered")) splitByTime(fixes, leak, table);
  if (!fixes.time) { for (const leak of ofCode("grouped-rows")) splitByGroup(fixes, leak, table); }
  return fixes;
}
