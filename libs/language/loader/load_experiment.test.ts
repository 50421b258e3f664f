/** Loading an experiment from YAML, TypeScript or an object. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { check, run } from "perspec";
import { HOST } from "@perspec/api/host";
import { csvOf, scratch, userError } from "@perspec/api/testing";
import { specFor } from "./mod.ts";

const DATA = csvOf("x,label", 20, (i) => [i, i < 10 ? "low" : "high"]);
const EXPERIMENT = {
  name: "steps",
  data: "d.csv",
  stages: [{ assemble: ["x"] }],
  model: { decisionTree: { maxDepth: 1 } },
};
const YAML = `name: steps
data: d.csv
stages: [assemble: [x]]
model: { decisionTree: { maxDepth: 1 } }
`;

Deno.test("every kind of file gives the same result, with paths taken from its own folder", async () => {
  const json = JSON.stringify(EXPERIMENT);
  const typed = `import { defineExperiment } from "perspec";
    const experiment: object = defineExperiment(${json});
    export default experiment;`;
  const files = {
    "sub/e.yaml": YAML,
    "sub/e.json": json,
    "sub/e.ts": typed,
    "sub/e.mts": typed,
    "sub/e.js": `export default ${json};`,
    "sub/e.mjs": `export default await Promise.resolve(${json});`,
  };
  using folder = scratch({ ...files, "sub/d.csv": DATA });
  const { models } = await run({ ...EXPERIMENT, data: folder.file("sub/d.csv") });
  assert.equal(models[0].name, "decisionTree");
  for (const name of Object.keys(files)) {
    assert.deepEqual((await run(folder.file(name))).models, models, name);
  }
});

Deno.test("settings apply in order to a file of either kind, and leave an object alone", async () => {
  using folder = scratch({
    "e.yaml": YAML,
    "e.js": `export default ${JSON.stringify(EXPERIMENT)}`,
  });
  const settings = [5, 3].map((depth) => `model.decisionTree.maxDepth=${depth}`);
  for (const experiment of [folder.file("e.yaml"), folder.file("e.js"), EXPERIMENT]) {
    const { value } = await specFor(experiment, HOST, settings);
    assert.deepEqual(value, { ...EXPERIMENT, model: { decisionTree: { maxDepth: 3 } } });
  }
  assert.equal(EXPERIMENT.model.decisionTree.maxDepth, 1);
});

Deno.test("a misspelt name gets a suggestion from a library that the experiment does not use", async () => {
  using folder = scratch({ "d.csv": DATA });
  const file = folder.write("e.yaml", YAML.replace("[assemble", "[bagOfWord, assemble"));
  assert.match(await userError(check(file)), /e\.yaml:3:10: [^]*"bagOfWords"/);
});

Deno.test("an error in a TypeScript experiment is at its line, even after a regular expression", async () => {
  const file = join(import.meta.dirname, "testdata/regex-in-ts/re.ts");
  assert.match(await userError(check(file)), /re\.ts:6:42: .*"x22"/);
});

for (
  const [fault, source, code, message] of [
    ["exports nothing", "export const x = 1;", "not-an-experiment", /export default/],
    ["exports a number", "export default 1;", "not-an-experiment", /export default/],
    ["has a syntax error", "export default {", "module-failed", /Cannot load "e\.ts"/],
    ["throws", '\nthrow new Error("no luck");', "module-failed", /no luck[^]*e\.ts:2:\d+/],
    ["imports a missing file", 'import "./gone.ts";', "module-failed", /gone\.ts/],
  ]
) {
  Deno.test(`a TypeScript experiment that ${fault} is an error`, async () => {
    using folder = scratch();
    const file = folder.write("e.ts", source);
    await assert.rejects(check(file), (error) => {
      const found = error.problems.map(({ code, location }) => [code, location.file]);
      assert.deepEqual(found, [[code, file]]);
      assert.match(error.message, message);
      return true;
    });
  });
}

Deno.test("a missing TypeScript experiment is reported as a missing YAML one is", async () => {
  using folder = scratch();
  const error = (name) => userError(check(folder.file(name)));
  assert.equal((await error("e.ts")).replace("e.ts", "e.yaml"), await error("e.yaml"));
});
