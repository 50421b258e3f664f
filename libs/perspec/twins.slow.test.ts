import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { basename, dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { readSpec } from "@perspec/dsl";
import { summarize } from "@perspec/local";
import { openExperiment } from "./host.ts";
import { ROOT, scratch, yamlSpecs } from "./testdata/scratch.ts";

const DEFINE = `import { defineExperiment } from "${new URL("./experiment.ts", import.meta.url)}";`;

/** The source of a YAML file's twin. It imports the plugins, so that their options are typed. */
async function twinOf(path) {
  const { plugins = [], data, ...rest } = (await readSpec(path)).value;
  const beside = (name) => resolve(dirname(path), name);
  const absolute = (source) =>
    typeof source === "string"
      ? beside(source)
      : Array.isArray(source)
      ? source.map(absolute)
      : { ...source, path: absolute(source.path), join: source.join && absolute(source.join) };
  const literal = JSON.stringify({ data: absolute(data), ...rest }, null, 2);
  return [
    DEFINE,
    ...plugins.map((name, i) => `import plugin${i} from "${pathToFileURL(beside(name))}";`),
    `export default defineExperiment({ plugins: [${plugins.map((_, i) => `plugin${i}`)}],`,
    `${literal.slice(1)});`,
  ].join("\n");
}

Deno.test("each YAML experiment and its TypeScript twin", async (t) => {
  using folder = scratch();
  const twins = [];
  for (const path of yamlSpecs()) {
    const twin = folder.write(`${basename(path, ".yaml")}.ts`, await twinOf(path));
    twins.push(twin);
    await t.step(`give the same plan: ${basename(path)}`, async () => {
      assert.deepEqual(
        (await summarize(await openExperiment(twin))).plan,
        (await summarize(await openExperiment(path))).plan,
      );
    });
  }
  await t.step("pass the type checker, which rejects each wrong experiment", () => {
    const files = [...twins, join(ROOT, "libs/perspec/testdata/typed_experiments.ts")];
    const { status, stderr } = spawnSync(
      Deno.execPath(),
      ["check", "--config", join(ROOT, "deno.json"), ...files],
      { encoding: "utf8" },
    );
    assert.equal(status, 0, stderr);
  });
});
