/** Loading the plugins that an experiment lists. */
import assert from "node:assert/strict";
import { check, defineLoop, defineMetric, defineModel, defineStage, run, z } from "perspec";
import { HOST } from "@perspec/api/host";
import { csvOf, scratch, userError } from "@perspec/api/testing";
import { loadExperiment, specFor } from "./mod.ts";

const DATA = csvOf("x,label", 20, (i) => [i, i < 10 ? "low" : "high"]);

/** The source of a metric whose score is a constant, which shows which plugin was used. */
const metric = (name, score) =>
  `defineMetric({
  name: "${name}", description: "", options: z.strictObject({ digits: z.int().default(2) }),
  score: () => ${score},
})`;
const module = (exported, before = "") =>
  `import { defineMetric, UserError, z } from "perspec";\n${before}\nexport default ${exported};`;

/** Writes an experiment whose `plugins` are on line 1, and its `metrics` on line 2. */
function experiment(folder, plugins, metrics = "mine", name = "e.yaml") {
  return folder.write(
    name,
    `plugins: [${plugins}]\nmetrics: [${metrics}]\ndata: ${folder.write("d.csv", DATA)}\n` +
      "stages: [assemble: [x]]\nmodel: decisionTree\nevaluate: { holdout: { repeat: 2 } }\n",
  );
}

async function scores(file, options) {
  const { models: [{ summary }] } = await run(file, options);
  return Object.values(summary).map(({ mean }) => mean);
}

Deno.test("a module exports one plugin, a list, or an experiment that holds some", async () => {
  using folder = scratch({
    "lib/one.ts": module(metric("a", 1)),
    "lib/list.js": module(`[${metric("b", 2)}, ${metric("c", 3)}]`),
    "lib/held.ts": module(`{ data: "other.csv", plugins: [${metric("d", 4)}] }`),
  });
  const plugins = `../lib/one.ts, ../lib/list.js, ${folder.file("lib/held.ts")}`;
  const file = experiment(folder, plugins, "a, b, c, d", "specs/e.yaml");
  assert.deepEqual(await scores(file), [1, 2, 3, 4]);
  assert.deepEqual(await scores(file, { workers: 2 }), [1, 2, 3, 4]);
});

Deno.test("a plugin's options get located errors", async () => {
  using folder = scratch({ "p.ts": module(metric("mine", 1)) });
  const file = experiment(folder, "./p.ts", "mine: { digist: 1 }");
  assert.match(await userError(check(file)), /e\.yaml:2:19: [^]*"digits"/);
});

Deno.test("every module that cannot be loaded is reported, each at its entry", async () => {
  using folder = scratch({
    "b.ts": "export const x = 1;",
    "c.ts": "export default [];",
    "d.ts": '\nthrow new Error("no luck");',
    "e.ts": module("null", 'throw new UserError({ code: "no-key", message: "Set a key" });'),
  });
  const file = experiment(folder, "./a.ts, ./b.ts, ./c.ts, ./d.ts, ./e.ts, npm:perspec-absent");
  await assert.rejects(check(file), ({ problems, message }) => {
    assert.deepEqual(problems.map(({ code, location }) => [code, location.line, location.column]), [
      ["module-not-found", 1, 11],
      ["not-a-plugin", 1, 19],
      ["not-a-plugin", 1, 27],
      ["module-failed", 1, 35],
      ["no-key", 1, 43],
      ["package-not-installed", 1, 51],
    ]);
    assert.match(message, /e\.yaml:1:19: .*not a plugin/);
    assert.match(message, /no luck\n.*d\.ts:2:\d+/);
    assert.match(message, /npm install/);
    return true;
  });
});

Deno.test("a plugin is used instead of a built-in of its name, on workers too", async () => {
  using folder = scratch({ "p.ts": module(metric("accuracy", 0.125)) });
  const file = experiment(folder, "./p.ts", "accuracy");
  assert.deepEqual(await scores(file, { workers: 2 }), [0.125]);
  assert.notDeepEqual(await scores(experiment(folder, "", "accuracy")), [0.125]);
});

Deno.test("two plugins of one name are an error at the second", async () => {
  using folder = scratch({ "a.ts": module(metric("mine", 1)), "b.ts": module(metric("mine", 2)) });
  assert.match(
    await userError(check(experiment(folder, "./a.ts, ./b.ts"))),
    /e\.yaml:1:19: .*"mine"/,
  );
});

/** A package that has no Perspec beside it, and only an entry for ES modules. */
const PACKAGE = {
  "node_modules/@acme/metrics/package.json": JSON.stringify({
    name: "@acme/metrics",
    version: "1.20.3",
    type: "module",
    exports: { ".": { import: "./main.js" }, "./extra": "./extra.js" },
  }),
  "node_modules/@acme/metrics/main.js": module(metric("mine", 1)),
  "node_modules/@acme/metrics/extra.js": module(metric("mine", 2)),
};

Deno.test("an npm plugin is found above the experiment's folder, on workers too", async () => {
  using folder = scratch(PACKAGE);
  const withPackage = (specifier) => experiment(folder, `"npm:${specifier}"`, "mine", "a/b/e.yaml");
  assert.deepEqual(await scores(withPackage("@acme/metrics"), { workers: 2 }), [1]);
  assert.deepEqual(await scores(withPackage("@acme/metrics/extra")), [2]);
  assert.deepEqual(await scores(withPackage("@acme/metrics@1.20")), [1]);
  for (const absent of ["@acme/metrics@1.2", "@acme/metrics@2", "@acme/metrics/private"]) {
    assert.match(
      await userError(check(withPackage(absent))),
      /e\.yaml:1:11: .*not installed/,
      absent,
    );
  }
});

Deno.test("the host is awaited before any of the user's code runs, and only then", async () => {
  using folder = scratch({ "p.ts": module(metric("mine", 1), 'loaderEvents.push("plugin");') });
  const events = globalThis.loaderEvents = [];
  async function beforeUserCode() {
    await new Promise((resolve) => setTimeout(resolve));
    events.push("host");
  }
  const host = { ...HOST, beforeUserCode };
  const load = async (file) => loadExperiment(await specFor(file, host), host);
  await load(experiment(folder, "", "accuracy"));
  assert.deepEqual(events, []);
  await load(experiment(folder, "./p.ts"));
  assert.deepEqual(events, ["host", "plugin"]);
});

Deno.test("load is awaited on every thread", async () => {
  const lazy = `defineMetric({
    name: "mine", description: "", options: z.strictObject({ from: z.string() }),
    async load({ from }) { score = (await import(from)).default; },
    score: () => score,
  })`;
  using folder = scratch({ "p.js": module(lazy, "let score;"), "heavy.js": "export default 7;" });
  const file = experiment(folder, "./p.js", "mine: { from: ./heavy.js }");
  assert.deepEqual(await scores(file, { workers: 2 }), [7]);
});

const ROWS = Array.from({ length: 4 }, (_, x) => ({ x, label: x % 2 }));

Deno.test("load is awaited for each kind of plugin that is called, and for no other", async () => {
  const loaded = new Set();
  const lazy = (name) => ({
    name,
    description: "",
    options: z.strictObject({}),
    async load() {
      await new Promise((resolve) => setTimeout(resolve));
      loaded.add(name);
    },
  });
  const after = (name, value) => (assert.ok(loaded.has(name), `${name} is not loaded`), value);
  const plugins = [
    defineStage({ ...lazy("unused"), transform: (table) => table }),
    defineStage({
      ...lazy("stage"),
      schema: (input) => after("stage", input),
      transform: (table) => table,
    }),
    defineModel({
      ...lazy("model"),
      check: () => after("model", undefined),
      fit: () => ({ state: null }),
      predict: ({ rows }) => ({ probabilities: new Float64Array(2 * rows).fill(0.5) }),
    }),
    defineLoop({
      ...lazy("loop"),
      check: () => ({ runs: loaded.has("loop") ? 2 : 1 }),
      prepare: () => after("loop", null),
      split: () => ({ train: [Uint32Array.of(0, 1)], test: Uint32Array.of(2, 3) }),
    }),
    defineMetric({ ...lazy("metric"), score: () => after("metric", 1) }),
  ];
  const { models: [{ runs }] } = await run({
    data: ROWS,
    plugins,
    stages: ["stage", { assemble: ["x"] }],
    model: "model",
    evaluate: "loop",
    metrics: ["metric"],
  });
  assert.equal(runs.length, 2);
  assert.deepEqual(loaded, new Set(["stage", "model", "loop", "metric"]));
});

Deno.test("a load that fails is reported under the plugin's name", async () => {
  const broken = defineMetric({
    name: "broken",
    description: "",
    load: () => Promise.reject(new Error("no luck")),
    score: () => 0,
  });
  await assert.rejects(
    check({ data: ROWS, plugins: [broken], model: "decisionTree", metrics: ["broken"] }),
    /metric "broken".*no luck/,
  );
});
