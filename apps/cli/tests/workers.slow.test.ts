import assert from "node:assert/strict";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { csvOf, Folder, ROOT, spec } from "../testing/command.ts";

const SHORT_BANK = [spec("bank-marketing"), "--set=model.mlp.maxIter=25"];

/** With so many short runs, the command's own thread takes the place of a worker. */
const MANY_RUNS = `--set=evaluate.holdout.repeat=${4 * availableParallelism()}`;

Deno.test("the command's own thread gives a worker's bytes", async () => {
  using folder = new Folder();
  const args = ["run", ...SHORT_BANK, MANY_RUNS, "--json"];
  assert.equal(await folder.output(...args), await folder.output(...args, "--workers=1"));
});

Deno.test("the command's own thread gives a worker's error", async () => {
  using folder = new Folder();
  const stages =
    "--set=stages=[{ oneHot: { columns: [duration] } }, { assemble: { columns: [duration] } }]";
  const args = ["run", spec("bank-marketing"), "--set=model=naiveBayes", MANY_RUNS, stages];
  const error = await folder.error(...args);
  assert.match(error, /run \d+ of/);
  assert.equal(error, await folder.error(...args, "--workers=1"));
});

function withStage(transform) {
  return new Folder({
    "data.csv": csvOf("x,y", 40, (i) => `${i},${i % 2}`),
    "plugin.ts": `
      import { defineStage, z } from "perspec";
      export default defineStage({
        name: "trouble", description: "", options: z.strictObject({}),
        transform(table) { ${transform}; return table; },
      });`,
    "e.yaml": `
      data: data.csv
      label: y
      plugins: [./plugin.ts]
      stages: [trouble, { assemble: { columns: [x] } }]
      model: perceptron
      evaluate: { holdout: { repeat: 4 } }`,
  });
}

for (const ending of ["Deno.exit(0)", "process.exit(3)", "queueMicrotask(() => { throw 1; })"]) {
  Deno.test(`a worker that dies is an error: ${ending}`, async () => {
    using folder = withStage(ending);
    const { code, err } = await folder.perspec("run", "e.yaml", "--workers=2", "--out=out");
    assert.equal(code, 1);
    assert.match(err, /A worker thread died/);
    assert.ok(!folder.list().includes("out"));
  });
}

/** Starts the command, and presses Ctrl-C once it has printed `cue` on standard error. */
async function interrupt(folder, cue, ...args) {
  const child = new Deno.Command(Deno.execPath(), {
    args: [
      "run",
      "-A",
      "--config",
      join(ROOT, "deno.json"),
      join(ROOT, "apps/cli/main.ts"),
      ...args,
    ],
    cwd: folder.path,
    stdout: "null",
    stderr: "piped",
  }).spawn();
  let heard = "";
  for await (const text of child.stderr.pipeThrough(new TextDecoderStream())) {
    if (!heard.includes(cue) && (heard += text).includes(cue)) child.kill("SIGINT");
  }
  return (await child.status).code;
}

Deno.test("Ctrl-C ends a run whose workers are busy, and writes nothing", async () => {
  using folder = withStage(`console.error("busy"); for (;;);`);
  assert.equal(await interrupt(folder, "busy", "run", "e.yaml", "--workers=2", "--out=out"), 130);
  assert.deepEqual(folder.list(), ["data.csv", "e.yaml", "plugin.ts"]);
});

Deno.test("Ctrl-C in the middle of a write leaves the earlier file whole", async () => {
  using folder = withStage(`if (!table.has("y") && Deno.args[0] === "predict") {
    console.error("busy"); Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500);
  }`);
  await folder.output("train", "e.yaml", "--out=m.json");
  folder.write("out/scores.csv", "earlier");
  const predict = ["predict", "m.json", "data.csv", "--plugin=plugin.ts", "--out=out/scores.csv"];
  assert.equal(await interrupt(folder, "busy", ...predict), 130);
  assert.deepEqual([folder.list("out"), folder.read("out/scores.csv")], [
    ["scores.csv"],
    "earlier",
  ]);
});
