/**
 * The plugins, experiments, models and programs of each release give what they gave then, to the
 * bit. testdata/releases/record.ts froze them, and they are never edited or made again.
 */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join, parse } from "node:path";
import { run, train } from "./mod.ts";
import { csvRows, readExperiment, ROOT, scoreFile, scratch } from "./testdata/scratch.ts";

/** Sentences may be reworded, and warnings added. */
const MAY_CHANGE = new Set(["verdict", "caveats", "sentence", "warnings"]);

const codes = ({ warnings }) => new Set(warnings.map(({ code }) => code));

/** Asserts that a result has every value of an earlier one. It may have gained fields. */
function assertKeeps(now, then, corrected, path = "result") {
  if (corrected?.test(path)) return;
  if (typeof then !== "object" || then === null) {
    return assert.equal(now, then, `${path} is ${now}, and was ${then}`);
  }
  if (Array.isArray(then)) assert.equal(now?.length, then.length, `the length of ${path}`);
  for (const [key, value] of Object.entries(then)) {
    if (!MAY_CHANGE.has(key)) assertKeeps(now?.[key], value, corrected, `${path}.${key}`);
  }
}

/**
 * The experiments whose result was wrong, and has been corrected. Each gets the option that asks for
 * the release's behaviour. Their saved models need none.
 */
const CORRECTED = {
  "e7bc6e8/years.yaml"(path) {
    const experiment = { name: "years", ...readExperiment(path) };
    experiment.stages[0].dateParts.firstYear = 2000;
    return experiment;
  },
};

/**
 * The figures that were wrong, by their path. The baseline was the commonest class where another
 * answer scores better in a plugin's metric, and it and the intervals counted resampled rows.
 */
const CORRECTED_FIGURES = {
  "53d852b/plugins.yaml": /baseline.*margin|versusBaseline/,
  "53d852b/typed.ts": /baseline.*margin/,
  "e7bc6e8/plugins.yaml": /baseline.*(margin|cost)|versusBaseline|ci95/,
  "e7bc6e8/typed.ts": /baseline|versusBaseline|ci95/,
};

for (const release of ["53d852b", "e7bc6e8"]) {
  const folder = join(import.meta.dirname, "testdata/releases", release);
  const experiments = [...readdirSync(folder).filter((name) => name.endsWith(".yaml")), "typed.ts"];

  for (const name of experiments) {
    const experiment = (CORRECTED[`${release}/${name}`] ?? String)(join(folder, name));
    const output = (ending) => join(folder, "outputs", `${parse(name).name}.${ending}`);
    const readsCsv = readFileSync(join(folder, name), "utf8").includes("rows.csv");
    const result = JSON.parse(readFileSync(output("result.json"), "utf8"));

    const assertPredictions = async (modelPath) => {
      const { default: plugins } = await import(`./testdata/releases/${release}/plugins.ts`);
      const rows = join(folder, readsCsv ? "new.csv" : "new.pipes");
      const { labels, probabilities } = await scoreFile(modelPath, rows, plugins);
      const then = csvRows(readFileSync(output("predictions.csv"), "utf8"));
      assert.deepEqual(labels, then.map(({ prediction }) => prediction));
      const byClass = (row) => result.classes.map((label) => +row[`probability_${label}`]);
      assert.deepEqual(probabilities, then.map(byClass));
    };

    Deno.test(`${release}: ${name} gives the same result, on workers too`, async () => {
      for (const workers of [undefined, 2]) {
        const now = await run(experiment, { workers });
        assertKeeps(
          JSON.parse(JSON.stringify(now)),
          result,
          CORRECTED_FIGURES[`${release}/${name}`],
        );
        const lost = codes(result).difference(codes(now));
        assert.deepEqual([...lost], []);
      }
    });

    Deno.test(`${release}: the saved model of ${name} predicts the same`, () =>
      assertPredictions(output("model.json")));

    Deno.test(`${release}: ${name} trains a model that predicts the same`, async () => {
      using temporary = scratch();
      const model = await train(experiment, { model: result.models[0].name, workers: 2 });
      await model.save(temporary.file("m.json"));
      await assertPredictions(temporary.file("m.json"));
    });
  }

  Deno.test(`${release}: a program prints the same`, () => {
    const args = ["run", "-A", "--config", join(ROOT, "deno.json"), "program.ts"];
    assert.equal(
      execFileSync(Deno.execPath(), args, { cwd: folder, encoding: "utf8" }),
      readFileSync(join(folder, "outputs/program.txt"), "utf8"),
    );
  });

  Deno.test(`${release}: every function and class is still exported`, async () => {
    const exported = await import(`./testdata/releases/${release}/exports.ts`);
    assert.ok(Object.values(exported).every((value) => value !== undefined));
  });
}

/** Each leaf's path and type; the items of a list share one path. */
function leafTypes(value, path = "") {
  if (typeof value !== "object" || value === null) return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) =>
    leafTypes(inner, Array.isArray(value) ? `${path}[]` : `${path}.${key}`)
  );
}

Deno.test("a result has all that one of format 1 had, and the same splits", async () => {
  const stored = (name) => join(ROOT, "apps/cli/tests/testdata/format-1", name);
  const then = JSON.parse(readFileSync(stored("result.json"), "utf8"));
  const now = JSON.parse(JSON.stringify(await run(stored("experiment.yaml"))));
  assert.deepEqual([...new Set(leafTypes(then)).difference(new Set(leafTypes(now)))], []);
  assert.deepEqual([now.format, now.baseline.runs], [1, then.baseline.runs]);
});
