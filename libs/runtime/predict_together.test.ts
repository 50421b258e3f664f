import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { builtInRegistry } from "@perspec/api/host";
import { decodeModel, loadedModelOf, Predictor, predictTogether } from "./mod.ts";

const stored = (name) =>
  readFileSync(new URL(`../../apps/cli/tests/testdata/format-2/${name}`, import.meta.url), "utf8");

const [names, ...lines] = stored("rows.csv").trim().split("\n").map((line) => line.split(","));
const ROWS = lines.map((cells) => Object.fromEntries(names.map((name, i) => [name, cells[i]])));

for (const name of ["logistic", "forest", "blend", "auto"]) {
  Deno.test(`rows scored together get the answers that they get alone: ${name}`, async () => {
    const trained = decodeModel(stored(`${name}.model.json`));
    const predictor = await Predictor.load(trained, await builtInRegistry());
    const [alone, together] = [loadedModelOf(predictor).predict, predictTogether(predictor)];
    const odd = [7, {}, { ...ROWS[1], spend: 1e6 }, { ...ROWS[1], town: "Lima" }];
    const rows = [...odd, ...ROWS, ...ROWS];
    const answers = together(rows);
    assert.deepEqual(odd.map((_, i) => answers[i]), odd.map(() => undefined));
    assert.ok(answers.filter(Boolean).length > 128);
    answers.forEach((answer, i) => assert.deepEqual(answer, alone(rows[i])));
  });
}
