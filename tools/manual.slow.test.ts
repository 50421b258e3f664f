/**
 * Runs the manual against the installed package. A code block whose first line is a comment with a
 * file name becomes that file; an `sh` block is run; and a `text output` block must match what the
 * block before it printed. One that is marked `varies` has figures that depend on the processor, and
 * must match but for its digits. Commands for a checkout are in `console` blocks.
 */
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT, Scratch, shell } from "./testing/install.ts";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md")).map((name) =>
    `docs/${name}`
  ),
];

const read = (file) => readFileSync(join(ROOT, file), "utf8");
const blocksOf = (page) => [...read(page).matchAll(/^```(.*)\n([^]*?)^```/gm)];
const wordsOf = (text) => text.replace(/[▁-█]/g, "").replace(/\s+/g, " ").trim();
const COMPARED = {
  "text output": wordsOf,
  "text output varies": (text) => wordsOf(text).replace(/\d/g, "0"),
};

Deno.test("the manual's examples run", async (test) => {
  using scratch = await Scratch.create();
  const installed = await scratch.install("installed", await scratch.pack());
  for (const page of PAGES) {
    await test.step(page, async () => {
      const folder = scratch.workplace(page, installed);
      let printed = "";
      for (const [, language, text] of blocksOf(page)) {
        const file = text.match(/^(?:\/\/|#) ([\w./-]+\.\w+)\n/)?.[1];
        if (file) scratch.folder(page, { [file]: text });
        else if (language === "sh") printed = await shell(folder, text);
        else if (Object.hasOwn(COMPARED, language)) {
          const compared = COMPARED[language];
          for (const line of text.split("\n")) {
            assert.ok(compared(printed).includes(compared(line)), `${line}\nis not in\n${printed}`);
          }
        }
      }
    });
  }
});

Deno.test("the manual's links and tasks exist", () => {
  const { tasks } = JSON.parse(read("deno.json"));
  for (const page of PAGES) {
    for (const [, link] of read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)) {
      assert.ok(existsSync(join(ROOT, dirname(page), link)), `${page}: ${link}`);
    }
    for (const [, task] of read(page).matchAll(/deno(?:@2)? task (?:-q )?([a-z][\w:-]*)/g)) {
      assert.ok(task in tasks, `${page}: ${task}`);
    }
  }
});
