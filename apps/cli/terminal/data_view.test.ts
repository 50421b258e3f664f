import assert from "node:assert/strict";
import { fakeScreen } from "../testing/terminal.ts";
import { commaList, headView, schemaView } from "./data_view.ts";
import { modelView } from "./model_view.ts";

const SCHEMA = [
  { name: "age", type: "number", missing: 1200 },
  { name: "town", type: "text", categories: 3 },
  { name: "pixels", type: "vector", width: 2 },
];

Deno.test("the schema gives each column's type, size and missing values", () => {
  using _ = fakeScreen({ width: 50 });
  assert.deepEqual(schemaView(SCHEMA, 4000), [
    "",
    "Schema: 4,000 rows, 3 columns",
    "  age: number (1,200 missing), town: text(3),",
    "  pixels: vector(2)",
  ]);
});

Deno.test("the first rows are a table with numbers on the right", () => {
  using _ = fakeScreen();
  assert.deepEqual(headView(SCHEMA, [[7, "Oslo\x1b", [1, 2]], [null, "Bonn", [0, 0.5]]]), [
    "",
    "First 2 rows",
    "  age  town   pixels",
    "    7  Oslo�  [1, 2]",
    "       Bonn   [0, 0.5]",
  ]);
  assert.deepEqual(headView(SCHEMA, []), []);
});

Deno.test("a long list is cut off with a count", () => {
  using _ = fakeScreen();
  const lines = commaList(Array.from({ length: 1500 }, (_, i) => `c${i}`));
  assert.match(lines.join(""), /c199,\s+and 1,300 more$/);
});

Deno.test("a saved model shows its inputs and its classes", () => {
  using _ = fakeScreen();
  assert.deepEqual(
    modelView({ inputs: SCHEMA.slice(2), label: { column: "y", classes: [false, true] } }),
    ["", "Takes", "  pixels: vector(2)", "", "Predicts y", "  false, true"],
  );
});
