import type { Warning } from "@perspec/diagnostics";
import type { Dataset } from "@perspec/plugin";

/** Hears what was guessed, skipped or is doubtful in the rows to score. */
export interface Listener {
  note(sentence: string): void;
  warning(warning: Warning): void;
}

/** What two remarks share if they differ only in their counts and places. */
function gistOf(sentence: string): string {
  return sentence.replace(/\(lines? .*\)|[\d,]|s\b/g, "");
}

/** Passes the batches on. Their remarks are told once, at the end, when the counts are final. */
export async function* remarked(
  batches: AsyncIterable<Dataset>,
  listener: Listener,
): AsyncGenerator<Dataset> {
  const notes = new Map<string, string>();
  const warnings = new Map<string, Warning>();
  try {
    for await (const batch of batches) {
      for (const note of batch.notes) notes.set(gistOf(note), note);
      for (const warning of batch.warnings) warnings.set(gistOf(warning.message), warning);
      yield batch;
    }
  } finally {
    for (const note of notes.values()) listener.note(note);
    for (const warning of warnings.values()) listener.warning(warning);
  }
}
