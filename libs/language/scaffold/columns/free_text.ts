/** The characters of a word: letters with their marks, digits, and the two zero-width joiners. */
const IN_WORD = "\\p{L}\\p{M}\\p{N}\\u200c\\u200d";
const GAP = `[^${IN_WORD}]+`;
/** An emoji is a word of its own, and the marks that follow it start none. */
const WORD_OR_EMOJI = `[\\p{L}\\p{N}][${IN_WORD}]*|[\\p{So}]`;
const LETTER_WITH_MARKS = "[\\p{L}\\p{N}][\\p{M}]*";

const EMOJI = /\p{Extended_Pictographic}/u;
const IDEOGRAPHIC = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/u;
/** Alphabets that are written without spaces between words. */
const UNSPACED = /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}]/u;
/** Lists of tags, such as `Action|Comedy`, count as words too. */
const SEPARATOR = /[\s\u200b|;,]+/;

const WEB_ADDRESS = /^https?:\/\/\S+$/;

const [MIN_SLOTS, MAX_SLOTS] = [256, 65_536];
/** Generous, because the sample has only some of the words, and `auto` ignores empty slots. */
const SLOTS_PER_TERM = 16;
const MIN_UNSPACED_LENGTH = 6;
const MIN_EMOJI_SHARE = 0.02;

/** Texts of about two words are phrases, not names or codes, if this share of words recurs. */
const MIN_RECURRING = 0.3;
/** Where so many recur, what stands between spaces is a word and no clause. */
const MIN_RECURRING_UNSPACED = 0.8;

function slotsFor(terms: number): number {
  return Math.min(
    Math.max(2 ** Math.ceil(Math.log2(SLOTS_PER_TERM * terms)), MIN_SLOTS),
    MAX_SLOTS,
  );
}

/** Whether these are addresses whose words tell sites or sections apart, and not only pages. */
function areDescriptiveUrls(texts: readonly string[]): boolean {
  if (!texts.every((text) => WEB_ADDRESS.test(text))) return false;
  const sections = new Set(texts.map((text) => text.match(/\b[a-z]+\b/gi)!.join()));
  return sections.size > 1 && sections.size < texts.length / 2;
}

/** The options of `bagOfWords` for a sample of distinct texts; undefined if they are not prose. */
export function chooseWordOptions(texts: readonly string[]): Record<string, unknown> | undefined {
  if (areDescriptiveUrls(texts)) return { pattern: GAP, numFeatures: slotsFor(texts.length) };
  const isIn = (script: RegExp): boolean =>
    texts.filter((text) => text.length >= MIN_UNSPACED_LENGTH && script.test(text)).length >
      texts.length / 2;
  if (isIn(IDEOGRAPHIC)) return { analyzer: "char", ngrams: [1, 2], numFeatures: MAX_SLOTS };

  const words = texts.flatMap((text) => text.toLowerCase().split(SEPARATOR))
    .filter((word) => /\p{L}/u.test(word));
  const [perText, distinct] = [words.length / texts.length, new Set(words).size];
  const recurring = 1 - distinct / words.length;
  if (isIn(UNSPACED) && recurring < MIN_RECURRING_UNSPACED) {
    return { pattern: LETTER_WITH_MARKS, gaps: false, ngrams: [1, 2, 3], numFeatures: MAX_SLOTS };
  }
  if (perText < 3 && !(perText >= 1.5 && recurring >= MIN_RECURRING)) return undefined;
  const hasEmoji = texts.filter((text) => EMOJI.test(text)).length > MIN_EMOJI_SHARE * texts.length;
  return {
    ...hasEmoji ? { pattern: WORD_OR_EMOJI, gaps: false } : { pattern: GAP },
    numFeatures: slotsFor(distinct),
  };
}
