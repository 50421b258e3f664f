import assert from "node:assert/strict";
import { z } from "zod";
import { denseColumn, numberColumn, textColumn, withFields } from "@perspec/table";
import { columnsOption } from "../column_options.ts";
import { defineStage } from "../stage.ts";
import { checkStage } from "./check_stage.ts";
import { STAGE_CHECKS } from "./stage_checks.ts";

const largest = (table) => Math.max(...table.numbers("x"));
const divided = (table, by) => table.with("x", numberColumn(table.numbers("x").map((x) => x / by)));

const valid = defineStage({
  name: "shrink",
  description: "Divides x by its largest value.",
  options: z.strictObject({ columns: columnsOption({ types: ["number"], default: "numeric" }) }),
  fit: (table) => ({ top: largest(table) }),
  transform: (table, { top }) => divided(table, top),
});
const rows = [{ x: 1, t: "a" }, { x: 2, t: null }, { x: 4, t: "b" }];
const cases = [{ rows, expected: [{ x: 0.25 }, { x: 0.5, t: null }, { x: 1 }] }];

/** Faults that only a stage that declares `rowIndependent` is checked for. */
const BATCH_DEPENDENT = [
  (table) => table.with("x", numberColumn([...table.rowIds])),
  (table) => table.with("x", numberColumn([...table.column("t").codes])),
  (table) => divided(table, table.rows > 256 ? 2 : 1),
  (table) => {
    const x = table.numbers("x");
    return table.take([...x.keys()].filter((row) => x.indexOf(x[row]) === row));
  },
];

let outside = 0;
const broken = {
  "inputs are not mutated": [
    { fit: (table) => ({ top: table.column("x").values.reverse()[0] }) },
    { transform: (table) => (table.column("x").values[0] *= 2, table) },
    { transform: (table, state) => divided(table, state.top++) },
    { fit: (table, { columns }) => (columns.push("t"), valid.fit(table)) },
  ],
  "the schema matches the output": [
    { transform: (table) => table.with("extra", table.column("x")) },
    { transform: (table) => table.with("x", textColumn(table.texts("t"))) },
    { transform: (table) => table.with("t", textColumn(["p", "q", "r"])) },
    { schema: (input) => input },
    {
      schema: (input) => withFields(input, { name: "v", type: "vector", width: 2 }),
      transform: (table) => table.with("v", denseColumn([[1], [2], [3]])),
    },
  ],
  "state survives serialisation": [
    { fit: () => ({ top: 4, seen: new Set() }) },
    {
      fit: (table) => void (outside = largest(table)),
      transform: (table) => divided(table, outside),
    },
  ],
  "refitting gives the same state": [{ fit: () => ({ top: 4, stamp: outside++ }) }],
  "rows are independent": [
    { transform: (table) => divided(table, largest(table)) },
    { transform: (table) => table.head(2) },
    { transform: (table) => table.take([...table.rowIds.keys()].reverse()) },
  ],
  "rowIndependent is true": BATCH_DEPENDENT.map((transform) => ({
    transform,
    rowIndependent: true,
  })),
  "empty input works": [{
    transform: (table) => (table.numbers("x").reduce((a, b) => a + b), table),
  }],
  "perColumn passes over absent columns": [{ perColumn: true }],
  "training rows get the same columns": [
    { transformTraining: (table) => table.with("extra", table.column("x")) },
    { transformTraining: (table) => divided(table, ++outside) },
  ],
  "pruning keeps the output": [{ prune: (_, options) => ({ state: { top: 1 }, options }) }],
  "the output is as expected": [{ fit: () => ({ top: 5 }) }],
};

Deno.test("a valid stage passes", () => checkStage({ ...valid, rowIndependent: true }, cases));

Deno.test("a stage that does not declare rowIndependent is not held to it", () => {
  for (const transform of BATCH_DEPENDENT) checkStage({ ...valid, transform }, [{ rows }]);
});

for (const check of Object.keys(STAGE_CHECKS)) {
  Deno.test(`a broken stage fails the check that ${check}`, () => {
    for (const fault of broken[check]) {
      const message = new RegExp(`^The stage "shrink" fails the check "${check}" on case 1: `);
      assert.throws(() => checkStage({ ...valid, ...fault }, cases), { message });
    }
  });
}

Deno.test("a case that proves nothing, or that an experiment could not say, is an error", () => {
  const tried = (cases) => () => checkStage(valid, cases);
  assert.throws(tried([]), /at least one case/);
  assert.throws(tried([{ rows: rows.slice(2) }]), /at least two rows/);
  assert.throws(tried([{ rows: [{ x: 1 }, { x: "2" }] }]), /"x" mixes number and string/);
  assert.throws(tried([{ rows, options: { colums: ["x"] } }]), /cannot run on case 1.*colums/s);
  assert.throws(tried([{ rows, options: { columns: ["X"] } }]), /Did you mean "x"/);
  assert.throws(tried([{ rows, options: { columns: ["t"] } }]), /"t" is text/);
});
