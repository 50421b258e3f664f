import assert from "node:assert/strict";
import { loadModel } from "perspec/runtime";
import { seededRandom } from "@perspec/random";
import { assertClose, csvOf, csvRows, Folder } from "../testing/command.ts";

function dataOf(rows) {
  const random = seededRandom(1, "rows");
  return csvOf("x,z,job,y", rows, () => {
    const [x, z, job] = [random(), random(), Math.floor(random() * 6)];
    const y = x * z + job % 2 / 4 + random() / 4 > 0.5 ? "yes" : "no";
    return [x.toFixed(3), z.toFixed(3), `job${job}`, y].join();
  });
}

const HEAD = `data: d.csv
label: y
stages: [{ oneHot: { columns: [job], handleInvalid: keep } }, { assemble: { columns: all } }]
metrics: [logLoss]
`;

/** Every tree model, and both of the ways in which auto shares its work. */
const BLEND = `${HEAD}model:
  blend:
    - decisionTree
    - randomForest: { numTrees: 30 }
    - boostedTrees: { maxIter: 30, subsamplingRate: 0.9 }
    - auto: { fits: 1 }
    - auto: { fits: 2 }
`;

Deno.test("a blend of all tree models is the same on any workers, and predicts anywhere", async () => {
  using folder = new Folder({ "d.csv": dataOf(10_000), "new.csv": dataOf(20), "e.yaml": BLEND });
  for (const workers of ["1", "3"]) {
    await folder.output("train", "e.yaml", "--workers", workers, "--out", `${workers}.json`);
  }
  assert.ok(folder.read("1.json") === folder.read("3.json"));
  const predicted = csvRows(await folder.output("predict", "1.json", "new.csv"));
  const model = await loadModel(folder.read("1.json"));
  assertClose(
    csvRows(folder.read("new.csv")).map(({ x, z, job }) =>
      model.predict({ x: Number(x), z: Number(z), job }).probabilities.yes
    ),
    predicted.map((row) => Number(Object.values(row).at(-1))),
    1e-12,
  );
});

Deno.test("plugins named as auto's models change a blend of them, but not auto", async () => {
  const models = "models: { auto: { auto: { fits: 2 } }, blend: { blend: [boostedTrees] } }\n";
  using folder = new Folder({
    "d.csv": dataOf(200),
    "e.yaml": `${HEAD}${models}evaluate: { holdout: { weights: [0.6, 0.2, 0.2] } }\n`,
    "own.ts": `import { defineModel, z } from "perspec";
      export default ["mlp", "boostedTrees"].map((name) => defineModel({
        name, description: "Guesses.", options: z.strictObject({}), fit: () => ({ state: null }),
        predict: ({ rows }) => ({ probabilities: new Float64Array(2 * rows).fill(0.5) }),
      }));`,
  });
  const losses = async (...args) =>
    (await folder.result("e.yaml", ...args)).models.map(({ summary }) => summary.logLoss.mean);
  const [[auto], shadowed] = [await losses(), await losses("--set", "plugins=[./own.ts]")];
  assertClose(shadowed, [auto, Math.LN2], 1e-12);
});

Deno.test("check prints what auto expands to, and locates bad options", async () => {
  using folder = new Folder({
    "d.csv": dataOf(50),
    "auto.yaml": `${HEAD}model: auto\n`,
    "bad.yaml": `${HEAD}models:
  a: { randomForest: { featureSubsetStrategy: half } }
  b: { boostedTrees: { maxBins: 256 } }
  c:
    blend:
      - decisionTree
      - decisionTree: { maxDept: 3 }
`,
  });
  assert.match(
    await folder.output("check", "auto.yaml"),
    /5 fits[^]*preset: strong[^]*boostedTrees/,
  );
  const errors = await folder.error("check", "bad.yaml");
  assert.match(errors, /bad.yaml:6:[^]*bad.yaml:7:[^]*bad.yaml:11:[^]*Did you mean "maxDepth"/);
  assert.match(errors, /maxBins must be at most 255/);
});
