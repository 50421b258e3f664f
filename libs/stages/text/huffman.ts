/** A binary tree over words, in which frequent ones are near the root. */
export interface HuffmanTree {
  /** Words are nodes 0 to n - 1, and the inner nodes follow. The root is last, with parent -1. */
  readonly parents: Int32Array;
  /** Whether a node is its parent's second child. */
  readonly sides: Uint8Array;
}

/** `counts` must be in descending order, so that two queues do the work of a heap. */
export function huffmanTree(counts: readonly number[]): HuffmanTree {
  const size = 2 * counts.length - 1;
  const weights = new Float64Array(size).fill(Infinity);
  weights.set(counts);
  const parents = new Int32Array(size).fill(-1);
  const sides = new Uint8Array(size);
  let [leaf, inner] = [counts.length - 1, counts.length];
  const takeLightest = (): number => leaf >= 0 && weights[leaf] < weights[inner] ? leaf-- : inner++;
  for (let node = counts.length; node < size; node++) {
    const [first, second] = [takeLightest(), takeLightest()];
    weights[node] = weights[first] + weights[second];
    parents[first] = parents[second] = node;
    sides[second] = 1;
  }
  return { parents, sides };
}
