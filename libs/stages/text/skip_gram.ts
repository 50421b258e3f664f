/** Mikolov's skip-gram model with a hierarchical softmax, which is the one that Spark trains. */
import type { Random } from "@perspec/random";
import { huffmanTree } from "./huffman.ts";

export interface SkipGramOptions {
  readonly vectorSize: number;
  readonly windowSize: number;
  readonly maxIter: number;
  readonly stepSize: number;
}

/** Beyond this logit the sigmoid is saturated, and the node is not updated. */
const MAX_LOGIT = 6;

/** The share of `stepSize` below which the rate does not fall. */
const MIN_RATE = 1e-4;

function dot(a: Float32Array, i: number, b: Float32Array, j: number, size: number): number {
  // Two sums, so that one addition need not wait for the last.
  let [even, odd, k] = [0, 0, 0];
  for (; k + 1 < size; k += 2) {
    even += a[i + k] * b[j + k];
    odd += a[i + k + 1] * b[j + k + 1];
  }
  return even + odd + (k < size ? a[i + k] * b[j + k] : 0);
}

/**
 * A vector for each word, one after another. `counts` has the words' frequencies, in descending
 * order, and a sentence lists words by their position there.
 */
export function trainSkipGram(
  sentences: readonly Int32Array[],
  counts: readonly number[],
  { vectorSize: size, windowSize, maxIter, stepSize }: SkipGramOptions,
  random: Random,
): Float32Array {
  const { parents, sides } = huffmanTree(counts);
  const vectors = new Float32Array(counts.length * size).map(() => (random() - 0.5) / size);
  const nodeVectors = new Float32Array(counts.length * size);
  const change = new Float64Array(size);

  /** One step of gradient descent on predicting `word` from `neighbour`. */
  function learn(word: number, neighbour: number, rate: number): void {
    const input = neighbour * size;
    for (let node = word; parents[node] >= 0; node = parents[node]) {
      const output = (parents[node] - counts.length) * size;
      const logit = dot(vectors, input, nodeVectors, output, size);
      if (Math.abs(logit) >= MAX_LOGIT) continue;
      const step = (1 - sides[node] - 1 / (1 + Math.exp(-logit))) * rate;
      for (let k = 0; k < size; k++) {
        change[k] += step * nodeVectors[output + k];
        nodeVectors[output + k] += step * vectors[input + k];
      }
    }
    for (let k = 0; k < size; k++) {
      vectors[input + k] += change[k];
      change[k] = 0;
    }
  }

  const total = maxIter * sentences.reduce((sum, { length }) => sum + length, 0);
  const order = [...sentences];
  let done = 0;
  for (let epoch = 0; epoch < maxIter; epoch++) {
    for (let next = 0; next < order.length; next++) {
      // Shuffled, because rows often come sorted by class.
      const drawn = next + Math.floor(random() * (order.length - next));
      [order[next], order[drawn]] = [order[drawn], order[next]];
      const words = order[next];
      const rate = stepSize * Math.max(1 - done / total, MIN_RATE);
      for (let at = 0; at < words.length; at++) {
        const reach = 1 + Math.floor(random() * windowSize);
        const end = Math.min(at + reach + 1, words.length);
        for (let near = Math.max(at - reach, 0); near < end; near++) {
          if (near !== at) learn(words[at], words[near], rate);
        }
      }
      done += words.length;
    }
  }
  return vectors;
}
