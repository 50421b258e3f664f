import assert from "node:assert/strict";
import * as fc from "fast-check";
import { errorOf, fixture, fixtureFolder, read } from "../testing/read.ts";

const schemaString = JSON.stringify({ fields: [{ name: "label", type: "double" }] });
const FIRST = [
  { protocol: { minReaderVersion: 1 } },
  { metaData: { schemaString } },
  { add: { path: "a%20b.parquet", partitionValues: {} } },
];

function tableOf(commits) {
  const entries = Object.entries(commits).map(([version, actions]) => [
    `_delta_log/${version.padStart(20, "0")}.json`,
    typeof actions === "string" ? actions : actions.map((one) => JSON.stringify(one)).join("\n"),
  ]);
  return { "a b.parquet": fixture("spark_vectors.parquet"), ...Object.fromEntries(entries) };
}

Deno.test("a feature that changes how rows are read is rejected by name", async () => {
  const actions = {
    deletionVectors: { add: { path: "a%20b.parquet", deletionVector: { pathOrInlineDv: "x" } } },
    columnMapping: {
      metaData: { schemaString, configuration: { "delta.columnMapping.mode": "name" } },
    },
    variantType: { protocol: { minReaderVersion: 3, readerFeatures: ["variantType"] } },
    "reader version 4": { protocol: { minReaderVersion: 4 } },
  };
  assert.deepEqual((await read(tableOf({ 0: FIRST }))).rows, [[1], [0], [1]]);
  for (const [name, action] of Object.entries(actions)) {
    assert.match(await errorOf(tableOf({ 0: FIRST, 1: [action] })), new RegExp(`uses ${name},`));
  }
});

Deno.test("a missing commit or file is an error, and no damage to a log is a crash", async () => {
  assert.match(await errorOf(tableOf({ 0: FIRST, 2: [] })), /version 1 is missing/);
  assert.match(await errorOf(tableOf({ 0: FIRST, 1: [{ add: { path: "z" } }] })), /lists "z"/);
  const text = FIRST.map((action) => JSON.stringify(action)).join("\n");
  const edits = fc.tuple(fc.noBias(fc.nat(text.length)), fc.constantFrom(...'"{}[],:0x\\', ""));
  const property = fc.asyncProperty(
    edits,
    ([at, put]) =>
      read(tableOf({ 0: text.slice(0, at) + put + text.slice(at + 1) }))
        .then(() => true, (error) => error.name === "UserError"),
  );
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

Deno.test("only the current rows of an overwritten table are read", async () => {
  assert.equal((await read(fixtureFolder("overwritten_delta"))).rows.length, 3);
});
