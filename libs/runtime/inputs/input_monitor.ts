import type { Notice, Warning } from "@perspec/diagnostics";
import { type UnseenCategories, unseenCategories, unseenIn } from "@perspec/plugin";
import { type Column, missingCount, type Table, textsOf } from "@perspec/table";
import type { ModelInput } from "../trained_model.ts";
import {
  categoryDrift,
  createSummary,
  type Drift,
  inputDrift,
  missingDrift,
  scaleDrift,
} from "./drift.ts";
import type { NumberSummary } from "./number_summary.ts";

/** The rows whose text the input does not list. A plugin's stage may not report them itself. */
function unlistedTexts({ name, texts }: ModelInput, column: Column): UnseenCategories | undefined {
  if (!texts || column.type !== "text") return undefined;
  const known = new Set(texts);
  const found = textsOf(column.dictionary);
  if (found.every((text) => known.has(text))) return undefined;
  const isUnseen = found.map((text) => !known.has(text));
  let rows = 0, example: string | undefined;
  for (const code of column.codes) {
    if (!isUnseen[code]) continue;
    rows++;
    example ??= found[code];
  }
  return example === undefined ? undefined : { column: name, rows, example };
}

/** Compares the rows to score with the training data, batch by batch. */
export class InputMonitor {
  private rows = 0;
  private readonly columns: { input: ModelInput; missing: number; numbers?: NumberSummary }[];
  private readonly unseen = new Map<string, UnseenCategories>();

  constructor(inputs: readonly ModelInput[]) {
    this.columns = inputs.map((input) => (
      { input, missing: 0, numbers: input.statistics && createSummary(input.statistics) }
    ));
  }

  /** Takes raw rows, and what the stages reported on them. */
  add(table: Table, reported: readonly Notice[] = []): this {
    this.rows += table.rows;
    const unseen = unseenIn(reported);
    for (const tally of this.columns) {
      if (!table.has(tally.input.name)) continue;
      const column = table.column(tally.input.name);
      tally.missing += missingCount(column);
      tally.numbers?.add(column);
      const unlisted = unlistedTexts(tally.input, column);
      if (unlisted) unseen.push(unlisted);
    }
    if (unseen.length > 0) this.addUnseen(unseen);
    return this;
  }

  /** The warnings `unseen-categories` and `input-drift`, for all rows so far. */
  warnings(): Warning[] {
    const warnings: Warning[] = [];
    function warn(column: string, drift: Drift | undefined): void {
      if (drift) warnings.push(inputDrift({ column, ...drift }));
    }
    for (const unseen of this.unseen.values()) {
      warnings.push(unseenCategories({ ...unseen, of: this.rows }));
      warn(unseen.column, categoryDrift(unseen.rows, this.rows));
    }
    for (const { input: { name, statistics }, missing, numbers } of this.columns) {
      if (statistics && missing > 0) warn(name, missingDrift(statistics, missing, this.rows));
      if (statistics && numbers) warn(name, scaleDrift(statistics, numbers));
    }
    return warnings;
  }

  /** Several stages may report the same rows of a column, so only the largest count is added. */
  private addUnseen(reports: UnseenCategories[]): void {
    const ascending = reports.sort((a, b) => a.rows - b.rows);
    for (const [column, report] of new Map(ascending.map((one) => [one.column, one]))) {
      const { rows, example } = this.unseen.get(column) ?? { ...report, rows: 0 };
      this.unseen.set(column, { column, rows: rows + report.rows, example });
    }
  }
}

/** The warnings for one table of new rows, such as a test file. */
export function checkInputs(
  inputs: readonly ModelInput[],
  table: Table,
  reported?: readonly Notice[],
): Warning[] {
  return new InputMonitor(inputs).add(table, reported).warnings();
}
