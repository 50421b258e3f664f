import { z } from "zod";
import { defineStage, type TransformContext } from "@perspec/plugin";
import { type SparsePart, type Table, vectorColumn } from "@perspec/table";
import { applyIdf, fitIdf, type IdfWeights } from "./idf.ts";
import { hashTerm } from "./murmur3.ts";
import { termCounts } from "./term_counts.ts";
import { outputName, reportConflict, termOptions, withVectors } from "./term_options.ts";
import { loadTerms, termSplitter } from "./terms.ts";
import { emptyVocabulary, termFrequencies, vocabularyIndex } from "./vocabulary.ts";

export interface BagOfWordsState {
  /** The terms by slot, unless they are hashed. */
  readonly vocabulary?: readonly string[];
  readonly idf?: IdfWeights;
}

const DEFAULT_WIDTH = 2 ** 18;
const MAX_WIDTH = 2 ** 24;

const VOCABULARY_OPTIONS = ["vocabSize", "minDF", "maxDF", "minTF"] as const;
const HASHING_OPTIONS = ["numFeatures", "sparkHash"] as const;

const width = z.int().min(1).max(MAX_WIDTH).optional();
const countOrShare = z.number().min(0).optional();

const options = z.strictObject({
  ...termOptions.shape,
  vectorizer: z.enum(["hashing", "count"]).optional().describe(
    "hashing is Spark's HashingTF. count is its CountVectorizer, which learns a vocabulary. " +
      "Default: count if vocabSize, minDF, maxDF or minTF is set, else hashing.",
  ),
  numFeatures: width.describe("How many slots the terms are hashed into. Default: 262144."),
  sparkHash: z.literal([2, 3]).optional().describe(
    "Hash as this version of Spark does. Default: follow sparkVersion.",
  ),
  vocabSize: width.describe("Keep at most so many terms, the most frequent. Default: 262144."),
  minDF: countOrShare.describe("Keep terms that are in at least so many rows; below 1, a share."),
  maxDF: countOrShare.describe("Keep terms that are in at most so many rows; below 1, a share."),
  minTF: countOrShare.describe("Ignore a term that a text has less often; below 1, a share."),
  binary: z.boolean().default(false).describe("Count a term once, however often a text has it."),
  idf: z.boolean().default(false).describe("Weight terms by their rarity in the training rows."),
  minDocFreq: z.int().min(0).default(0).describe("With idf: terms in fewer rows get weight 0."),
});

export type BagOfWordsOptions = z.output<typeof options>;

/** Whether these options stand for `CountVectorizer`, and not for `HashingTF`. */
export function isCounting(options: Partial<BagOfWordsOptions>): boolean {
  const { vectorizer } = options;
  return vectorizer
    ? vectorizer === "count"
    : VOCABULARY_OPTIONS.some((key) => options[key] !== undefined);
}

function fitVocabulary(table: Table, options: BagOfWordsOptions): string[] {
  const { column, vocabSize = DEFAULT_WIDTH, minDF = 1, maxDF = Infinity } = options;
  const [least, most] = [minDF, maxDF].map((limit) => limit >= 1 ? limit : limit * table.rows);
  const kept = termFrequencies(table.column(column, "text"), termSplitter(options))
    .filter(({ rows }) => rows >= least && rows <= most);
  if (kept.length === 0) throw emptyVocabulary(column, "minDF");
  return kept.slice(0, vocabSize).map(({ term }) => term);
}

function chooseSlots(
  { vocabulary }: BagOfWordsState,
  { numFeatures: width = DEFAULT_WIDTH, sparkHash }: BagOfWordsOptions,
  { sparkVersion }: TransformContext,
): { width: number; findSlot(term: string): number } {
  if (vocabulary) {
    const index = vocabularyIndex(vocabulary);
    return { width: vocabulary.length, findSlot: (term) => index.get(term) ?? -1 };
  }
  const asSpark2 = (sparkHash ?? sparkVersion) === 2;
  return {
    width,
    findSlot(term) {
      const slot = hashTerm(term, asSpark2) % width;
      return slot < 0 ? slot + width : slot | 0;
    },
  };
}

function countTerms(
  table: Table,
  state: BagOfWordsState,
  options: BagOfWordsOptions,
  context: TransformContext,
): SparsePart {
  return termCounts(table.column(options.column, "text"), {
    ...chooseSlots(state, options, context),
    split: termSplitter(options),
    minCount: options.minTF ?? 1,
    binary: options.binary,
  });
}

/** Spark's tokenizers, `StopWordsRemover`, `NGram`, `HashingTF` or `CountVectorizer`, and `IDF`. */
export const bagOfWords = defineStage({
  name: "bagOfWords",
  description: "Turns text into a sparse vector that counts its words, hashed or by a vocabulary.",
  rowIndependent: true,
  options,
  load: loadTerms,
  learns: (options) => options.idf || isCounting(options),

  schema(input, options, context) {
    const counts = isCounting(options);
    for (const key of counts ? HASHING_OPTIONS : VOCABULARY_OPTIONS) {
      if (options[key] === undefined) continue;
      reportConflict(context, key, counts ? "with a vocabulary" : "with vectorizer: hashing");
    }
    if (options.minDocFreq > 0 && !options.idf) {
      reportConflict(context, "minDocFreq", "without idf");
    }
    const width = counts ? undefined : options.numFeatures ?? DEFAULT_WIDTH;
    return withVectors(input, options, width, context);
  },

  fit(table, options, context): BagOfWordsState {
    const state = isCounting(options) ? { vocabulary: fitVocabulary(table, options) } : {};
    if (!options.idf) return state;
    return {
      ...state,
      idf: fitIdf(countTerms(table, state, options, context), options.minDocFreq),
    };
  },

  transform(table, state, options, context) {
    const counts = countTerms(table, state, options, context);
    if (state.idf) applyIdf(counts, state.idf);
    const part = state.vocabulary ? { ...counts, entryNames: state.vocabulary } : counts;
    return table.with(outputName(options), vectorColumn(table.rows, [part]));
  },
});
