import assert from "node:assert/strict";
import { parseHTML } from "linkedom";
import { renderReport } from "./mod.ts";
import { HOSTILE, reportInput, SHAPES } from "./testdata/experiments.ts";

const pageOf = (input) => parseHTML(renderReport(input)).document;
const textOf = (page, selector) => page.querySelector(selector).textContent;

Deno.test("the verdict comes first, and the means to repeat it last", async () => {
  const input = await reportInput();
  const page = pageOf(input);
  assert.equal(
    [...page.querySelectorAll("section")].map(({ id }) => id).join(" "),
    "verdict runs scores training classes curves importance pipeline warnings repeat",
  );
  assert.equal(textOf(page, ".verdict"), input.result.verdict);
  assert.equal(textOf(page, "pre"), input.provenance.experiment);
  for (const fact of ["1.2.3", "rows.csv", "ab".repeat(32), "1234 to 1236", "name=trial"]) {
    assert.ok(textOf(page, ".facts").includes(fact), fact);
  }
  assert.doesNotMatch(renderReport(input), /private/);
});

Deno.test("the best model leads, and its confusion matrix has actual classes in rows", async () => {
  const change = { confusion: [[5, 1], [2, 7]] };
  const page = pageOf(await reportInput({ models: ["weak", "strong"], runs: 1, change }));
  assert.equal(textOf(page, ".strip bdi"), "strong");
  assert.equal(textOf(page, "#classes details[open] bdi"), "strong");
  const cells = [...page.querySelectorAll("details[open] .confusion td[title]")];
  assert.deepEqual(
    cells.map((cell) => cell.getAttribute("title")),
    ["5 (83%)", "1 (17%)", "2 (22%)", "7 (78%)"],
  );
});

for (const [title, shape] of Object.entries(SHAPES)) {
  Deno.test(`${title}: every figure is drawn, and names stay text`, async () => {
    const page = pageOf(await reportInput(shape));
    assert.doesNotMatch(page.body.innerHTML, /NaN|Infinity|\[object|⚠/);
    assert.equal(page.querySelector("script, img, #injected, svg i"), null);
    if (shape.name) assert.equal(textOf(page, "h1"), HOSTILE.join());
  });
}

Deno.test("the page does not grow with the rows", async () => {
  const sizeFor = async (rows) => renderReport(await reportInput({ rows, runs: 1 })).length;
  assert.ok(await sizeFor(100_000) < 1.05 * await sizeFor(2_000));
});
