import assert from "node:assert/strict";
import { checkContext, transformContext } from "@perspec/plugin";
import { checkStage } from "@perspec/plugin/conformance";
import { schemaOf } from "@perspec/table";
import { parseNumber } from "./mod.ts";
import { tableOf } from "./testdata/evaluate.ts";

const reading = (options, values) => ({
  options: { column: "x", ...options },
  rows: Object.keys(values).map((x) => ({ x })),
  expected: Object.values(values).map((x) => ({ x })),
});

Deno.test("parseNumber reads a number beside its unit, and no other", () => {
  checkStage(parseNumber, [
    reading({}, { "1,234.5": 1234.5, "-.5": -0.5, "1e3": 1000, "1,23": null, "1, 234": null }),
    reading({ units: ["CC"] }, { "1,248 CC": 1248, "998CC": 998, "1.2 L": null, "CC": null }),
    reading({ units: ["€"], decimal: "," }, {
      "1.200,50 €": 1200.5,
      "€ 1\u202f200,-": 1200,
      "(3,5 €)": -3.5,
      "-€2": -2,
      "$2": null,
    }),
    reading({ units: ["Rs."] }, { "Rs. 1,20,000": 120_000, "Rs.500": 500 }),
    reading({ units: { $: 1, $K: 1000 } }, { "$1.5K": 1500, "$900": 900 }),
    reading({ units: { m: 1, h: 60 } }, { "2h 35m": 155, "19h": 1140, "45 m": 45, "2h 35": null }),
    reading({ units: ["m2"] }, { "85 m2": 85, "８５m2": 85 }),
  ]);
});

Deno.test("a list of units gives a column for each", () => {
  checkStage(parseNumber, [{
    options: { column: "x", units: ["kmpl", "km/kg"] },
    rows: [{ x: "23.4 kmpl" }, { x: "17 km/kg" }, { x: null }],
    expected: [{ x_kmpl: 23.4, "x_km/kg": null }, { x_kmpl: null, "x_km/kg": 17 }, {}],
  }, {
    options: { column: "x", units: ["/", ""], as: ["high", "low"] },
    rows: [{ x: "120/80" }, { x: "135 / 90" }],
    expected: [{ high: 120, low: 80 }, { high: 135, low: 90 }],
  }]);
});

Deno.test("a unit that is not listed gets a note, and a wrong count of names an error", () => {
  const table = tableOf({ x: ["1 kg", "2 lb", "3 g", null] });
  const options = parseNumber.options.parse({ column: "x", units: ["kg", "g"] });
  const notices = [];
  const context = transformContext({ report: (notice) => notices.push(notice) });
  parseNumber.transform(table, undefined, options, context);
  assert.deepEqual(notices.map(({ data }) => data), [{ column: "x", count: 1, example: "2 lb" }]);
  const check = () => parseNumber.schema(schemaOf(table), { ...options, as: "a" }, checkContext());
  assert.throws(check, /makes 2 columns/);
});
