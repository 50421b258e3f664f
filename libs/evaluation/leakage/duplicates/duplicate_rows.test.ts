import assert from "node:assert/strict";
import { seededRandom } from "@perspec/random";
import { numberColumn, Table } from "@perspec/table";
import { detectLeaks } from "../mod.ts";

/** 4,000 trips on 400 routes. The columns depend on each other, so they seem unlikely to repeat. */
function codesFor(labelOf) {
  const random = seededRandom(1, "routes");
  const routes = Array.from({ length: 400 }, () => [0, 1, 2, 3].map(random));
  const trips = Array.from({ length: 4000 }, () => routes[Math.floor(400 * random())]);
  const features = ["a", "b", "c"];
  const table = Table.of(features.map((name, i) => [name, numberColumn(trips.map((x) => x[i]))]));
  const labels = trips.map((trip) => Number(labelOf(trip, random) < 0.3));
  const label = { column: "y", classes: [0, 1] };
  return detectLeaks({ table, features, label, labels }).map(({ code }) => code);
}

Deno.test("equal features whose labels vary are separate events, and no copies", () => {
  assert.deepEqual(codesFor((_, random) => random()), []);
  assert.deepEqual(codesFor((trip) => trip[3]), ["duplicate-rows"]);
});
