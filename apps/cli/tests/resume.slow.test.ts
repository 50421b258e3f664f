import assert from "node:assert/strict";
import { csvOf, Folder } from "../testing/command.ts";

/** Counts its fits in a file, and crashes in the fifth run while the file `crash` is there. */
const PLUGIN = `
  import { appendFileSync, readFileSync } from "node:fs";
  import { defineStage, z } from "perspec";
  export default defineStage({
    name: "flaky", description: "", options: z.strictObject({}),
    fit(table, options, { seed }) {
      if (seed === 5 && readFileSync("crash", "utf8")) Deno.exit(9);
      appendFileSync("fits", "x");
    },
    transform: (table) => table,
  });`;

const RUN = ["run", "e.yaml", "--workers=1"];
const dataOf = (step) => csvOf("x,y", 50, (i) => `${i * step % 17},${i % 3 ? "a" : "b"}`);

async function crashed() {
  const folder = new Folder({
    "data.csv": dataOf(5),
    "plugin.js": PLUGIN,
    "crash": "yes",
    "e.yaml": `
      data: data.csv
      label: y
      plugins: [./plugin.js]
      stages: [flaky, assemble: [x]]
      model: { mlp: { layers: [auto, 2, auto], maxIter: 5 } }
      evaluate: { holdout: { repeat: 6, seed: 1 } }`,
  });
  assert.equal((await folder.perspec(...RUN, "--out=out")).code, 1);
  folder.write("crash", "");
  folder.write("fits", "");
  return folder;
}

Deno.test("after a crash, the same command does only the rest, and writes the same bytes", async () => {
  using folder = await crashed();
  await folder.output(...RUN, "--out=out");
  assert.equal(folder.read("fits").length, 2);
  await folder.output(...RUN, "--out=whole");
  assert.deepEqual(folder.list("out"), folder.list("whole"));
  for (const name of ["result.json", "predictions.csv", "report.html"]) {
    assert.ok(folder.read(`out/${name}`) === folder.read(`whole/${name}`), name);
  }
});

for (
  const [name, change] of Object.entries({
    "data.csv": () => dataOf(7),
    "plugin.js": (text) => `${text}\n// changed`,
    "e.yaml": (text) => text.replace("maxIter: 5", "maxIter: 6"),
  })
) {
  Deno.test(`no run is reused after a change to ${name}`, async () => {
    using folder = await crashed();
    folder.write(name, change(folder.read(name)));
    await folder.output(...RUN, "--out=out");
    assert.equal(folder.read("fits").length, 6);
  });
}
