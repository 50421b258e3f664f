import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";
import { chromium } from "playwright-core";
import { renderReport } from "./mod.ts";
import { reportInput, SHAPES } from "./testdata/experiments.ts";

const executablePath = process.env.PATH.split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)))
  .find(existsSync);

/** Runs in the page: what is too wide for the window, and the least size of a chart's text. */
function measure() {
  for (const details of document.querySelectorAll("details")) details.open = true;
  const right = document.documentElement.clientWidth;
  const spilt = [...document.querySelectorAll("main *:not(.confusion bdi, .scroll *)")].filter(
    (element) => {
      const box = element.getBoundingClientRect();
      return box.width > 0 && (box.left < 0 || box.right > right);
    },
  );
  const sizes = [...document.querySelectorAll("svg text")].filter((text) => text.checkVisibility())
    .map((text) => {
      const { a, b } = text.getScreenCTM();
      return parseFloat(getComputedStyle(text).fontSize) * Math.hypot(a, b);
    });
  return { spilt: spilt.map((one) => one.outerHTML.slice(0, 80)), smallest: Math.min(...sizes) };
}

async function checkLayout(page, input) {
  const complaints = [];
  page.on("request", (request) => complaints.push(request.url()));
  page.on("console", (message) => complaints.push(message.text()));
  await page.setContent(renderReport(input));
  for (const width of [360, 620, 900, 1280]) {
    await page.setViewportSize({ width, height: 800 });
    const { spilt, smallest } = await page.evaluate(measure);
    assert.deepEqual(spilt, [], `at ${width} pixels`);
    assert.ok(smallest >= 8.5, `${smallest}-pixel text at ${width} pixels`);
  }
  assert.ok((await page.title()).startsWith(input.result.name));
  assert.equal(await page.locator("script, img, #injected").count(), 0);
  assert.deepEqual(complaints, []);
}

async function checkThemes(page) {
  await page.setContent(renderReport(await reportInput()));
  async function inkIsDark(media, colorScheme) {
    await page.emulateMedia({ media, colorScheme });
    const ink = await page.evaluate(() => getComputedStyle(document.body).color);
    return Number(ink.match(/\d+/)[0]) < 128;
  }
  assert.equal(await inkIsDark("screen", "light"), true);
  assert.equal(await inkIsDark("screen", "dark"), false);
  assert.equal(await inkIsDark("print", "dark"), true);
}

Deno.test("the report in Chromium", { ignore: !executablePath }, async (test) => {
  const browser = await chromium.launch({ executablePath });
  // Without the page's own policy, so that it is the escaping that keeps names inert.
  const newPage = () => browser.newPage({ bypassCSP: true, offline: true });
  try {
    for (const [title, shape] of Object.entries(SHAPES)) {
      await test.step(`${title}: it fits, is legible, and asks for nothing`, async () => {
        await checkLayout(await newPage(), await reportInput(shape));
      });
    }
    await test.step("it follows dark mode, but prints dark on light", async () => {
      await checkThemes(await newPage());
    });
  } finally {
    await browser.close();
  }
});
