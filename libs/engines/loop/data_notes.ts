import type { ResolvedSpec } from "@perspec/compiler";
import type { Note, Notice } from "@perspec/diagnostics";
import type { Frame } from "./backend.ts";
import { about, preparedRows, unlabelledRows } from "./messages.ts";
import type { Prepared } from "./prepare.ts";

/** What an engine found as it read and prepared the data. */
export interface DataFindings {
  readonly read: { readonly rows: number; readonly notes: readonly Note[] };
  readonly prepared: Pick<Prepared<Frame>, "frame" | "notices">;
  /** From reading and preparing a test file. */
  readonly testNotices?: readonly Notice[];
  /** How many rows of the data and the test file have no label. */
  readonly unlabelled: number;
}

/** The notes of a `PlanSummary`. */
export function dataNotes(
  { registry, labelColumn }: ResolvedSpec,
  { read, prepared: { frame: { rows }, notices }, testNotices = [], unlabelled }: DataFindings,
): Note[] {
  return [
    ...registry.notes,
    ...read.notes,
    ...notices.notes,
    ...rows === read.rows ? [] : [preparedRows({ read: read.rows, rows })],
    ...about("the test file", testNotices.map((notice): Note => ({ ...notice, severity: "note" }))),
    ...unlabelled > 0 ? [unlabelledRows({ column: labelColumn, rows: unlabelled })] : [],
  ];
}
