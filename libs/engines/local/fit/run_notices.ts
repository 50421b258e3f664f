import { type Note, type Notice, Notices, type Warning } from "@perspec/diagnostics";
import { thresholdWithoutEffect } from "@perspec/loop";
import type { Scored } from "@perspec/plugin";
import type { TunedPipeline } from "../tuning/fit_tuned.ts";

/** Fewer rows than this may all be certain by chance. */
const MIN_ROWS = 10;

/** The warnings of a fit, and of the stages on its training rows. */
export function warningsOf(
  { warnings, training, threshold, pipeline }: TunedPipeline,
  scored?: Scored,
): Warning[] {
  const isBinary = threshold !== undefined && scored !== undefined &&
    scored.labels.length >= MIN_ROWS &&
    scored.probabilities.every((p) => p === 0 || p === 1);
  return [
    ...new Notices().add(...training.notices).warnings,
    ...warnings,
    ...isBinary ? [thresholdWithoutEffect({ subject: pipeline.model.name })] : [],
  ];
}

/** Notices whose counts are of only some rows, each saying which. */
export function about<Kind extends Notice>(rows: string, notices: readonly Kind[]): Kind[] {
  return notices.map((notice) => ({
    ...notice,
    data: { ...notice.data, subject: [rows, notice.data?.subject ?? null] },
    message: `In ${rows}: ${notice.message}`,
  }));
}

export function notesAmong(notices: readonly Notice[]): Note[] {
  return new Notices().add(...notices).notes;
}
