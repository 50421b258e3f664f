import { quoted, UserError } from "@perspec/diagnostics";
import { memoize } from "@perspec/plugin";
import { compareText, type TextColumn } from "@perspec/table";
import type { Splitter } from "./terms.ts";

/** Just below the most entries that a `Map` can hold. */
const MAX_TERMS = 16_000_000;

export interface TermFrequency {
  readonly term: string;
  /** How often it occurs, and in how many rows. */
  count: number;
  rows: number;
  /** The last text that had it. */
  lastCode: number;
}

/** Every term of a column: the most frequent first, and ties in the order of their text. */
export function termFrequencies(
  { codes, dictionary }: TextColumn,
  split: Splitter,
): TermFrequency[] {
  const repeats = new Uint32Array(dictionary.length);
  for (let row = 0; row < codes.length; row++) if (codes[row] >= 0) repeats[codes[row]]++;
  const frequencies = new Map<string, TermFrequency>();
  repeats.forEach((rows, code) => {
    for (const term of rows > 0 ? split(dictionary.at(code)!) : []) {
      let found = frequencies.get(term);
      if (!found) {
        if (frequencies.size === MAX_TERMS) throw tooManyTerms();
        frequencies.set(term, found = { term, count: 0, rows: 0, lastCode: -1 });
      }
      found.count += rows;
      if (found.lastCode !== code) found.rows += rows;
      found.lastCode = code;
    }
  });
  return [...frequencies.values()].sort((a, b) => b.count - a.count || compareText(a.term, b.term));
}

function tooManyTerms(): UserError {
  return new UserError({
    code: "too-many-terms",
    data: { limit: MAX_TERMS },
    message: "The texts have more than 16 million distinct terms",
    hint: "Use shorter ngrams, or hash the terms with bagOfWords and numFeatures.",
    option: ["column"],
  });
}

/** `option` is the one most likely to have left out every term. */
export function emptyVocabulary(column: string, option: string): UserError {
  return new UserError({
    code: "empty-vocabulary",
    data: { column },
    message: `No term of ${quoted(column)} is left for the vocabulary`,
    hint: `Lower ${option}, and check that pattern, stopWords and ngrams leave some terms.`,
    option: [option],
  });
}

/** Each term's position. It is cached, because a server transforms one row at a time. */
export const vocabularyIndex = memoize((
  vocabulary: readonly string[],
): ReadonlyMap<string, number> => new Map(vocabulary.map((term, position) => [term, position])));
