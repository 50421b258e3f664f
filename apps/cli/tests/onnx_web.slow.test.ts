import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { launchBrowser } from "../testing/browser.ts";
import { assertClose, csvRows, Folder, ROOT, spec } from "../testing/command.ts";

const OPTIONS = { sanitizeOps: false, sanitizeResources: false };
const ROWS = "job,balance,duration,campaign\nmanagement,2143,261,1\nstudent,29,951,2\n";
const MODELS = [
  "{mlp: {layers: [auto, 3, auto], maxIter: 5}}",
  "logisticRegression",
  "decisionTree",
];

const [, example] = /^```js\n([^]*?)^```/m.exec(readFileSync(join(ROOT, "docs/onnx.md"), "utf8"));
const PAGE = `<script type="importmap">{ "imports": { "onnxruntime-web": "/ort.min.mjs" } }</script>
  <script type="module">${example}
    globalThis.answer = [label, probabilities].map(({ data }) => Array.from(data));
  </script>`;

Deno.test("the manual's onnxruntime-web example gives Perspec's answers", OPTIONS, async () => {
  using folder = new Folder({ "rows.csv": ROWS });
  await using browser = await launchBrowser();
  for (const model of MODELS) {
    await folder.output("train", spec("purchase-pca"), `--set=model=${model}`, "--out=m.json");
    await folder.output("export", "m.json", "--onnx=purchase.onnx");
    const page = await browser.newPage();
    // Every request is answered from files, so nothing goes to a socket.
    await page.route("**/*", (route) => {
      const name = new URL(route.request().url()).pathname.slice(1);
      if (name === "") return route.fulfill({ body: PAGE, contentType: "text/html" });
      const from = name.startsWith("ort") && join(ROOT, "node_modules/onnxruntime-web/dist");
      return route.fulfill({ path: join(from || folder.path, name) });
    });
    await page.addInitScript(() => addEventListener("error", (e) => globalThis.answer = e.message));
    await page.goto("http://localhost/");
    const answer = await (await page.waitForFunction("globalThis.answer")).jsonValue();
    assert.ok(Array.isArray(answer), `${model}: ${answer}`);
    const rows = csvRows(await folder.output("predict", "m.json", "rows.csv"));
    assert.deepEqual(answer[0], rows.map((row) => row.prediction));
    assertClose(
      answer[1],
      rows.flatMap((row) => [+row.probability_no, +row.probability_yes]),
      1e-9,
    );
  }
});
