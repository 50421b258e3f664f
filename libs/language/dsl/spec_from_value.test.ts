import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { defineMetric } from "@perspec/plugin";
import { listPlugins, parseSpec, specFromModule, specFromValue } from "./mod.ts";

Deno.test("rows and plugins are kept as they are, and undefined counts as absent", () => {
  const data = [{ x: 1 }];
  const metric = defineMetric({ name: "one", description: "", score: () => 1 });
  const spec = specFromValue({ data, plugins: ["./a.ts", [metric]], name: undefined });
  assert.equal(spec.value.data, data);
  assert.deepEqual(Object.keys(spec.value), ["data", "plugins"]);
  assert.deepEqual(listPlugins(spec).map(({ entry }) => entry), ["./a.ts", metric]);
  assert.equal(spec.locate(["data"]), undefined);
  assert.throws(() => listPlugins(specFromValue({ plugins: [3] })), /must name a module/);
});

Deno.test("an object that holds itself is rejected", () => {
  const value = {};
  value.model = value;
  assert.throws(() => specFromValue(value), { name: "UserError", message: /nested/ });
});

Deno.test("a literal is located in its module, and a computed part at its expression", async () => {
  const folder = mkdtempSync(join(tmpdir(), "perspec-"));
  const file = join(folder, "e.ts");
  writeFileSync(
    file,
    `const model = { mlp: { seed: 1 } }; // export default {
export default defineExperiment({
  name: "a, }".replace(/\\(/g, "_"), /* stages: [ */
  stages: [
    { drop: { "columns": ["a", 'b'] } },
    ...more(1, 2),
    "pca",
  ],
  model,
  metrics: ["f1"].concat("accuracy"),
});`,
  );
  const { locate } = await specFromModule({
    stages: [{ drop: { columns: ["a", "b"] } }, "x", "y", "pca"],
    model: { mlp: { seed: 1 } },
    metrics: ["f1", "accuracy"],
  }, file);
  rmSync(folder, { recursive: true });
  const paths = [
    ["stages", 0, "drop", "columns", 1],
    ["stages", 2],
    ["model", "mlp", "seed"],
    ["metrics", 1],
  ];
  const found = paths.map((path) => locate(path)).map(({ line, column }) => `${line}:${column}`);
  assert.deepEqual(found, ["5:32", "4:11", "9:3", "10:12"]);
});

Deno.test("a part of a string is located through quotes, escapes and folded lines", () => {
  for (
    const text of [
      "where: age > 1 AND jb = 'x'",
      `where: "name = \\"j\\" AND jb = 1"`,
      "where: 'name = ''j'' AND jb = 1'",
      "where: >-\n  age > 1\n  AND jb = 1",
    ]
  ) {
    const spec = parseSpec(text, "e.yaml");
    const start = spec.value.where.indexOf("jb");
    const { column, excerpt } = spec.locateSpan(["where"], { start, length: 2 });
    assert.equal(excerpt.text.substr(column - 1, excerpt.length), "jb", text);
  }
});
