/**
 * The stages that turn text into vectors.
 *
 * @module
 */
import { bagOfWords } from "./bag_of_words.ts";
import { word2vec } from "./word2vec.ts";

export { bagOfWords, word2vec };
export { type BagOfWordsOptions, type BagOfWordsState, isCounting } from "./bag_of_words.ts";
export { type IdfWeights, packIdf } from "./idf.ts";
export type { Word2VecState } from "./word2vec.ts";

export const stages = [bagOfWords, word2vec] as const;
