import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writeAtomically } from "./atomic_write.ts";

function scratchFolder() {
  const path = fs.mkdtempSync(join(tmpdir(), "perspec-"));
  return {
    path,
    file: (name) => join(path, name),
    contents: () =>
      fs.readdirSync(path).sort().map((name) => `${fs.readFileSync(join(path, name))}`),
    [Symbol.dispose]: () => fs.rmSync(path, { recursive: true }),
  };
}

function* halfThen(action) {
  yield "half";
  action();
}

Deno.test("a failure or an abort leaves every earlier file whole, and no temporary file", async () => {
  using folder = scratchFolder();
  const [a, b] = ["a", "b"].map(folder.file);
  await writeAtomically([[a, "one"], [b, ["t", "wo"]]]);
  assert.deepEqual(folder.contents(), ["one", "two"]);

  const stop = new AbortController();
  const fail = () => assert.fail("no more");
  await assert.rejects(writeAtomically([[a, "new"], [b, halfThen(fail)]]), { message: "no more" });
  await assert.rejects(writeAtomically([[a, halfThen(() => stop.abort())]], stop.signal));
  await assert.rejects(writeAtomically([[a, "new"], [folder.path, "x"]]), /it is a folder/);
  assert.deepEqual(folder.contents(), ["one", "two"]);
});

Deno.test("each piece is on disk before the next is asked for", async () => {
  using folder = scratchFolder();
  const check = () => assert.deepEqual(folder.contents(), ["half"]);
  await writeAtomically([[folder.file("a"), halfThen(check)]]);
});

Deno.test("missing folders are made, a link is followed, and the mode is kept", async () => {
  using folder = scratchFolder();
  const [target, link] = ["deep/er/target", "link"].map(folder.file);
  await writeAtomically([[target, "one"]]);
  fs.chmodSync(target, 0o440);
  fs.symlinkSync(target, link);
  await writeAtomically([[link, Uint8Array.of(0x61, 0x62)]]);
  assert.ok(fs.lstatSync(link).isSymbolicLink());
  assert.equal(fs.readFileSync(target, "utf8"), "ab");
  assert.equal(fs.statSync(target).mode & 0o777, 0o440);
});

Deno.test("a named pipe is written to, and stays a pipe", async () => {
  using folder = scratchFolder();
  const pipe = folder.file("pipe");
  execFileSync("mkfifo", [pipe]);
  const reader = new Deno.Command("cat", { args: [pipe], stdout: "piped" }).spawn();
  await writeAtomically([[pipe, ["one", "two"]]]);
  assert.equal(new TextDecoder().decode((await reader.output()).stdout), "onetwo");
  assert.ok(fs.statSync(pipe).isFIFO());
});
