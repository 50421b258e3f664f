import { defineWarning, listed, quoted, UserError, type Warning } from "@perspec/diagnostics";
import { parseSpec } from "@perspec/dsl";
import { stages as expressionStages } from "@perspec/expressions";
import { loadRegex } from "@perspec/expressions/regex";
import {
  detectLeaks,
  type FeaturePipeline,
  type FeatureStage,
  type LeakRule,
  type SplitFix,
} from "@perspec/leakage";
import {
  applyStage,
  checkContext,
  encodeLabels,
  type LoopInput,
  type Stage,
} from "@perspec/plugin";
import { timeSplit } from "@perspec/splits";
import { schemaOf, type Table } from "@perspec/table";
import { stages as textStages } from "@perspec/text";
import type { ColumnUse } from "./columns/column_use.ts";
import type { DateFormat } from "./columns/date_format.ts";
import type { StarterLabel } from "./label.ts";
import { starterStages } from "./starter_stages.ts";
import { commentLines, stageLines, toYaml } from "./yaml_text.ts";

/** The stages that read dates, numbers and words from text. The checks need no other encoding. */
const READING_STAGES = [
  ...expressionStages,
  ...textStages,
] as readonly unknown[] as readonly Stage[];
await loadRegex();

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
  // A boundary or a name proves nothing, and of several columns, some may be known beforehand.
  const isCertain = isPlain ||
    ((rule === "values" || rule === "missing") && rows >= MIN_ROWS_TO_DROP);
  const reason = "it gives the label away (label-leak). Keep it only if it is known beforehand";
  if (!isCertain || !leaveOut(fixes, column, reason)) return false;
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

/** Adds the stages that a split needs. A column that they make is no feature. */
function prepareSplit(fixes: LeakFixes, { data }: Warning, table: Table, comment: string): void {
  const { splitBy, prepare = [] } = data as Partial<SplitFix>;
  if (prepare.length > 0) fixes.prepare.push(...commentLines(comment, "  "));
  for (const [name, options] of prepare.flatMap(Object.entries)) {
    fixes.prepare.push(...stageLines(name, options));
  }
  if (splitBy === undefined || table.has(splitBy)) return;
  const reason = "it is made only to split the rows";
  fixes.uses = [...fixes.uses, { name: splitBy, kind: "leftOut", reason, present: table.rows }];
}

function splitByGroup(fixes: LeakFixes, leak: Warning, table: Table): void {
  const { column, splitBy, isPure, mayBeCategory } = leak.data as
    & { column: string }
    & Record<string, unknown>;
  if (mayBeCategory) return leaveToUser(fixes, leak);
  const comment = report(fixes, leak, "The experiment keeps each group on one side of the split.");
  prepareSplit(
    fixes,
    leak,
    table,
    `Give each row a group, from ${quoted(column)}. Rows without one form one group.`,
  );
  if (isPure && splitBy === column) {
    leaveOut(fixes, column, "it names groups of rows, each with its own label (grouped-rows)");
  }
  fixes.evaluate = [
    ...commentLines(comment),
    "evaluate:",
    `  kfold: ${toYaml({ k: FOLDS, stratify: true, group: splitBy, seed: 1234 })}`,
  ];
}

/** Those of these entries of `stages` that are among `READING_STAGES`, with their options checked. */
function readingStages(entries: readonly object[]): Omit<FeatureStage, "makes">[] {
  return entries.flatMap(Object.entries).flatMap(([name, options]) => {
    const stage = READING_STAGES.find((one) => one.name === name);
    return stage ? { stage, options: stage.options.parse(options) } : [];
  });
}

/** The options of `timeSplit` with the most windows that these rows can fill. */
function timeOptions(
  all: Table,
  { splitBy: column, prepare = [] }: Partial<SplitFix>,
  date?: DateFormat,
): object | undefined {
  for (let k = FOLDS; k > 0; k--) {
    const options = column === undefined
      ? { rowOrder: true, k }
      : { column, k, dateOrder: date?.dateOrder, firstYear: date?.firstYear };
    try {
      const table = readingStages(prepare).reduce(
        (table, call) => applyStage({ ...call, state: undefined }, table),
        all,
      );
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
  const { column, columns = [] } = leak.data as { column?: string; columns?: string[] };
  // The split must read the same dates as `dateParts` does.
  const use = fixes.uses.find(({ name }) => name === column);
  const options = timeOptions(table, leak.data!, use?.kind === "date" ? use.date : undefined);
  if (!options) return leaveToUser(fixes, leak);
  const comment = report(fixes, leak, "The experiment tests on later rows, with timeSplit.");
  prepareSplit(
    fixes,
    leak,
    table,
    `The split needs a time in each row, from ${
      listed(columns.map(quoted))
    }. Rows without one are left out.`,
  );
  fixes.time = { column };
  fixes.evaluate = [...commentLines(comment), "evaluate:", `  timeSplit: ${toYaml(options)}`];
}

/** How the starter's stages would make features of texts. */
function starterPipeline(table: Table, { uses }: LeakFixes): FeaturePipeline {
  const lines = starterStages({ table, uses, features: "features" });
  const { stages: entries } = parseSpec(["stages:", ...lines].join("\n"), "starter").value as {
    stages?: object[];
  };
  let schema = schemaOf(table);
  const outputs = new Set<string>();
  const stages = readingStages(entries ?? []).map(({ stage, options }) => {
    const before = schema;
    schema = stage.schema!(before, options, checkContext());
    const makes = schema.filter((field) => !before.includes(field));
    for (const name of makes.flatMap(({ from = [] }) => from)) outputs.delete(name);
    for (const { name } of makes) outputs.add(name);
    return { stage, options, makes };
  });
  return { stages, outputs: [...outputs] };
}

/** Runs the leak checks on the columns that would be used, and fixes what they find. */
export function leakFixes(
  table: Table,
  label: StarterLabel,
  uses: readonly ColumnUse[],
): LeakFixes {
  const fixes: LeakFixes = { uses, prepare: [], openWarnings: [], warnings: [] };
  const labels = encodeLabels(table.column(label.column), label);
  const detect = (): Warning[] =>
    detectLeaks({
      table,
      label,
      labels,
      features: keptNames(fixes),
      pipeline: starterPipeline(table, fixes),
    });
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
