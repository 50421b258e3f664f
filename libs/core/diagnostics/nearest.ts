import { distance } from "fastest-levenshtein";
import { listed, quoted } from "./wording.ts";

/** The candidate that a misspelt name most likely meant, if any is near. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  const typed = name.toLowerCase();
  let best: string | undefined;
  let least = Math.max(2, Math.floor(typed.length / 3)) + 1;
  for (const candidate of candidates) {
    const edits = distance(typed, candidate.toLowerCase());
    if (edits < least && edits < Math.max(typed.length, 2)) [best, least] = [candidate, edits];
  }
  return best;
}

/** The hint for an unknown name: the nearest valid one, or else all of them. */
export function suggestName(name: string, candidates: readonly string[]): string {
  const near = nearest(name, candidates);
  if (near !== undefined) return `Did you mean ${quoted(near)}?`;
  return candidates.length > 0 ? `Choose from: ${listed(candidates, 20)}.` : "Remove it.";
}
