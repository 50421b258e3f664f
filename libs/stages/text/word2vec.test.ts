import assert from "node:assert/strict";
import { stageFitContext } from "@perspec/plugin";
import { checkStage } from "@perspec/plugin/conformance";
import { seededRandom } from "@perspec/random";
import { Table, textColumn } from "@perspec/table";
import { huffmanTree } from "./huffman.ts";
import { word2vec } from "./mod.ts";

const tableOf = (texts) => Table.of([["text", textColumn(texts)]]);
const optionsOf = (given) => word2vec.options.parse({ column: "text", ...given });

Deno.test("word2vec keeps the contract", () => {
  const rows = ["a b c", null, "b c d", "", "c"].map((text) => ({ text }));
  checkStage(word2vec, [
    { rows, options: { column: "text", as: "v", vectorSize: 3, minCount: 1 } },
    { rows, options: { column: "text", vectorSize: 2, minCount: 3, seed: 0 } },
  ]);
});

Deno.test("a text's vector is the mean of its words', with zeros for unknown ones", () => {
  const state = { vocabulary: ["a", "b"], vectors: Float32Array.of(4, 0, 2, 8) };
  const table = word2vec.transform(
    tableOf(["a B a new", null]),
    state,
    optionsOf({ vectorSize: 2 }),
  );
  assert.deepEqual([table.cell(0, "text"), table.cell(1, "text")], [[2.5, 2], [0, 0]]);
});

Deno.test("words that share their contexts get the nearest vectors", () => {
  const random = seededRandom(1, "topics");
  const sentence = (topic) => Array.from({ length: 8 }, () => topic + Math.floor(random() * 10));
  const table = tableOf(Array.from({ length: 900 }, (_, i) => sentence("abc"[i % 3]).join(" ")));
  const options = optionsOf({ vectorSize: 9, maxIter: 2 });
  const { vocabulary, vectors } = word2vec.fit(table, options, stageFitContext(table));
  const distance = (a, b) =>
    Math.hypot(...vectors.slice(9 * a, 9 * a + 9).map((x, k) => x - vectors[9 * b + k]));
  vocabulary.forEach((word, a) => {
    const nearest = [...vocabulary.keys()].sort((b, c) => distance(a, b) - distance(a, c));
    assert.ok(nearest.slice(0, 10).every((b) => vocabulary[b][0] === word[0]), word);
  });
});

Deno.test("the tree gives the textbook's code lengths", () => {
  const { parents } = huffmanTree([45, 16, 13, 12, 9, 5]);
  const depth = (node) => parents[node] < 0 ? 0 : 1 + depth(parents[node]);
  assert.deepEqual([0, 1, 2, 3, 4, 5].map(depth), [1, 3, 3, 3, 4, 4]);
});
