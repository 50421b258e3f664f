/** What the installed command must do when its launcher is stopped. */
import assert from "node:assert/strict";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/** Keeps the child's main thread busy, so that no listener of its own could run. */
const BUSY_PLUGIN =
  `console.error("busy"); for (const end = Date.now() + 60_000; Date.now() < end;);`;

function launch(folder, ...args) {
  return new Deno.Command(join(folder, "node_modules/.bin/perspec"), {
    args,
    cwd: folder,
    stdout: "piped",
    stderr: "piped",
  }).spawn();
}

/** The child shares the launcher's pipes, so they close only when it has ended too. */
async function assertEnds(launcher) {
  const timeout = AbortSignal.timeout(20_000);
  const ended = await Promise.race([
    launcher.output(),
    new Promise((done) => timeout.addEventListener("abort", () => done(undefined))),
  ]);
  assert.ok(ended, "the child is still running");
  return ended;
}

async function firstOutput(stream) {
  for await (const chunk of stream.values({ preventCancel: true })) {
    return new TextDecoder().decode(chunk);
  }
}

export async function checkBusyChildStops(folder) {
  writeFileSync(join(folder, "busy.js"), BUSY_PLUGIN);
  for (const signal of ["SIGKILL", "SIGHUP", "SIGTERM"]) {
    const launcher = launch(folder, "stages", "--plugin=busy.js");
    assert.equal(await firstOutput(launcher.stderr), "busy\n");
    launcher.kill(signal);
    await assertEnds(launcher);
  }
}

/** `model` scores the bank data. */
export async function checkNoTemporaryFileStays(folder, model) {
  const [header, ...lines] = readFileSync(join(folder, "datasets/bank-full.csv"), "utf8").split(
    /(?<=\n)/,
  );
  writeFileSync(join(folder, "many.csv"), header + lines.join("").repeat(20));
  const outputs = () => readdirSync(folder).filter((name) => name.includes("scores.csv"));
  const hasContent = (name) => statSync(join(folder, name), { throwIfNoEntry: false })?.size > 0;
  for (const signal of ["SIGKILL", "SIGHUP"]) {
    const launcher = launch(folder, "predict", model, "many.csv", "--out=scores.csv");
    while (!outputs().some(hasContent)) await sleep(5);
    launcher.kill(signal);
    await assertEnds(launcher);
    assert.deepEqual(outputs(), []);
  }
}

export async function checkServes(folder, model, row) {
  const launcher = launch(folder, "serve", model, "--port=0");
  const [url] = (await firstOutput(launcher.stdout)).match(/http:\S+/);
  const reply = await fetch(`${url}predict`, { method: "POST", body: JSON.stringify([row]) });
  const [{ label }] = await reply.json();
  const page = await (await fetch(url)).text();
  launcher.kill("SIGTERM");
  assert.equal((await assertEnds(launcher)).code, 0);
  assert.match(page, /<form/);
  return label;
}
