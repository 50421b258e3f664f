import assert from "node:assert/strict";
import { cleanRows, leakContext, SEEDS } from "../testdata/tables.ts";
import { labelSample } from "./label_sample.ts";
import { missingnessEvidence } from "./missingness.ts";

/** The evidence against a column that has a random value where `isFilled` says so. */
function evidence(isFilled, seed = 1, count = 600) {
  const rows = cleanRows(count, seed, (row) => ({ x: isFilled(row) ? row.random() : null }));
  const context = leakContext(rows, { features: ["x"] });
  const sample = labelSample(context);
  return { rows, text: missingnessEvidence(context, sample, sample.variables[0]) };
}

Deno.test("a column that is filled in for one class only is found, with exact counts", () => {
  const { rows, text } = evidence(({ y, i }) => y === 1 && i % 4 > 0);
  const positives = rows.filter(({ y }) => y === 1).length;
  const filled = rows.filter(({ x }) => x !== null).length;
  assert.equal(
    text,
    `The column "x" is filled in for ${filled} of the ${positives} rows of class 1, and for 0 of ` +
      `the other ${600 - positives}, so that alone gives the label away.`,
  );
});

Deno.test("a column that is left empty for one class only is found", () => {
  assert.match(evidence(({ y, i }) => y === 1 || i % 4 === 0).text, /is missing for .* class 0/);
});

Deno.test("gaps at random, gaps that lean to one class, and a few gaps are no leak", () => {
  for (const seed of SEEDS) {
    assert.equal(evidence(({ random }) => random() < 0.5, seed).text, undefined);
    assert.equal(evidence(({ y, random }) => random() < (y ? 0.8 : 0.2), seed).text, undefined);
    assert.equal(evidence(({ y, i }) => y === 0 || i % 10 > 0, seed).text, undefined);
  }
});

Deno.test("gaps that match the label in a handful of rows may be chance", () => {
  assert.equal(evidence(({ y }) => y === 1, 1, 10).text, undefined);
});
