import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { checkContext, stageFitContext } from "@perspec/plugin";
import { checkStage } from "@perspec/plugin/conformance";
import { entryCount, forEachEntry, schemaOf, Table, textColumn } from "@perspec/table";
import { bagOfWords } from "./mod.ts";

await bagOfWords.load({ pattern: "" });

const tableOf = (texts) => Table.of([["text", textColumn(texts)]]);
const optionsOf = (given) => bagOfWords.options.parse({ column: "text", ...given });

function fitted(given, training, others = training, sparkVersion = 4) {
  const [table, options] = [tableOf(training), optionsOf(given)];
  const context = stageFitContext(table, { sparkVersion });
  const state = bagOfWords.fit(table, options, context);
  const vectors = bagOfWords.transform(tableOf(others), state, options, context).column("text");
  return { state, vectors };
}

for (const [file, sparkVersion] of [["text", 4], ["text-spark-2", 2]]) {
  const golden = new URL(`../../../testdata/goldens/${file}.json`, import.meta.url);
  const { training, texts, cases } = JSON.parse(readFileSync(golden, "utf8"));
  for (const { options, vocabulary, vectors: wanted } of cases) {
    Deno.test(`Spark ${sparkVersion}'s vectors for ${JSON.stringify(options)}`, () => {
      const { state, vectors } = fitted(options, texts.slice(0, training), texts, sparkVersion);
      // Spark puts equally frequent terms in no fixed order, so a vocabulary is compared by term.
      assert.deepEqual(state.vocabulary?.toSorted(), vocabulary?.toSorted());
      wanted.forEach(({ indices, values }, row) => {
        const found = new Map();
        forEachEntry(vectors, row, (slot, x) => found.set(state.vocabulary?.[slot] ?? slot, x));
        assert.equal(found.size, indices.length, texts[row]);
        indices.forEach((slot, at) => {
          const error = Math.abs(found.get(vocabulary?.[slot] ?? slot) - values[at]);
          assert.ok(error < 1e-14, texts[row]);
        });
      });
    });
  }
}

Deno.test("bagOfWords keeps the contract, and a missing text has no terms", () => {
  const rows = ["b a B", null, "a, c", "b a B"].map((text) => ({ text }));
  checkStage(bagOfWords, [
    { rows, options: { column: "text", as: "words", numFeatures: 8, idf: true } },
    {
      rows,
      options: { column: "text", pattern: "\\W+", vectorizer: "count" },
      expected: [[2, 1, 0], [0, 0, 0], [0, 1, 1], [2, 1, 0]].map((text) => ({ text })),
    },
  ]);
});

Deno.test("the vectors and the IDF weights store only the slots that are used", () => {
  const { state, vectors } = fitted({ idf: true }, ["a b", "b c", "d"]);
  assert.deepEqual([vectors.width, entryCount(vectors), state.idf.values.length], [262144, 5, 4]);
});

Deno.test("bad options and an empty vocabulary get located errors", () => {
  for (
    const [given, code, option] of [
      [{ pattern: "(a" }, "invalid-regex", "pattern"],
      [{ numFeatures: 8, minDF: 2 }, "conflicting-options", "numFeatures"],
      [{ minTokenLength: 3 }, "conflicting-options", "minTokenLength"],
      [{ minDocFreq: 2 }, "conflicting-options", "minDocFreq"],
      [{ minDF: 9 }, "empty-vocabulary", "minDF"],
    ]
  ) {
    assert.throws(() => {
      bagOfWords.schema(schemaOf(tableOf(["a"])), optionsOf(given), checkContext());
      fitted(given, ["a"]);
    }, ({ problems: [found] }) => found.code === code && found.option[0] === option);
  }
});
