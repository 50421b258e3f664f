import assert from "node:assert/strict";
import { kernelDescription } from "@perspec/compute/native";
import { Folder, spec } from "../testing/command.ts";

const PROBE = `
import { kernelDescription } from "${import.meta.resolve("@perspec/compute/native")}";
import { defineMetric, z } from "perspec";
import { isMainThread } from "node:worker_threads";
let opens = "allowed";
try { Deno.dlopen("libm.so.6", {}); } catch (error) { opens = error.name; }
Deno.writeTextFileSync("threads.txt", [isMainThread, opens, kernelDescription()] + "\\n", { append: true });
export default defineMetric({ name: "probe", description: "", options: z.object({}), better: "higher", score: () => 0 });
`;

Deno.test("every thread trains natively, and on none can a plugin load native code", async () => {
  using folder = new Folder({ "probe.js": PROBE });
  await folder.result(
    spec("multiclass"),
    `--set=plugins=[${folder.path}/probe.js]`,
    "--set=evaluate.holdout.repeat=4",
    "--workers=2",
  );
  const threads = new Set(folder.read("threads.txt").trim().split("\n"));
  assert.deepEqual(
    threads,
    new Set([true, false].map((isMain) => `${isMain},NotCapable,${kernelDescription()}`)),
  );
});

Deno.test("PERSPEC_KERNEL=wasm forces the fallback, which gives the same result", async () => {
  using folder = new Folder();
  const withWasm = (...args) => {
    const { stdout } = new Deno.Command(Deno.execPath(), {
      args: ["task", "--quiet", "perspec", ...args],
      env: { PERSPEC_KERNEL: "wasm" },
    }).outputSync();
    return new TextDecoder().decode(stdout);
  };
  assert.match(withWasm("check", spec("multiclass")), /WebAssembly SIMD/);
  assert.deepEqual(
    JSON.parse(withWasm("run", spec("multiclass"), "--json")),
    await folder.result(spec("multiclass")),
  );
});
