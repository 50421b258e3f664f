/** What `bagOfWords` takes as the gap between words. */
const GAP = "[^\\p{L}\\p{N}]+";
const UNSPACED_SCRIPT = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u;
const [MIN_SLOTS, MAX_SLOTS] = [256, 65_536];
/** Generous, because the sample has only some of the words, and `auto` ignores empty slots. */
const SLOTS_PER_TERM = 16;
const MIN_UNSPACED_LENGTH = 6;

/** Texts of about two words are phrases, not names or codes, if this share of words recurs. */
const MIN_RECURRING = 0.3;

function slotsFor(terms: number): number {
  return Math.min(
    Math.max(2 ** Math.ceil(Math.log2(SLOTS_PER_TERM * terms)), MIN_SLOTS),
    MAX_SLOTS,
  );
}

/** The options of `bagOfWords` for a sample of distinct texts; undefined if they are not prose. */
export function chooseWordOptions(texts: readonly string[]): Record<string, unknown> | undefined {
  const unspaced = texts.filter((text) =>
    text.length >= MIN_UNSPACED_LENGTH && UNSPACED_SCRIPT.test(text)
  );
  if (unspaced.length > texts.length / 2) {
    return { analyzer: "char", ngrams: [1, 2], numFeatures: MAX_SLOTS };
  }
  const words = texts.flatMap((text) => text.toLowerCase().split(/\s+/))
    .filter((word) => /\p{L}/u.test(word));
  const [perText, distinct] = [words.length / texts.length, new Set(words).size];
  const isProse = perText >= 3 ||
    (perText >= 1.5 && distinct <= (1 - MIN_RECURRING) * words.length);
  return isProse ? { pattern: GAP, numFeatures: slotsFor(distinct) } : undefined;
}
