import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import process from "node:process";
import { fit, randomSet } from "@perspec/neural/testing";
import { openLibrary } from "./library.ts";
import { nativeTasks } from "./tasks.ts";
import { assertSameBits, hasNativeKernel, openIfSupported, withLibrary } from "./testing/fits.ts";

const options = { ignore: !hasNativeKernel, sanitizeResources: false };

const isTarget = process.platform === "linux" && process.arch === "x64" &&
  !process.env.PERSPEC_KERNEL;

Deno.test("the widest build that the processor supports is in use", { ignore: !isTarget }, () => {
  const flags = readFileSync("/proc/cpuinfo", "utf8").split(/\s/);
  const has = (...names) => names.every((name) => flags.includes(name));
  const widest = has("avx512f", "avx512dq", "avx512vl") ? "AVX-512" : "AVX2 and FMA";
  assert.equal(openLibrary().instructions, has("avx2", "fma") ? widest : undefined);
});

Deno.test("the file of the running library is deleted, so nothing can write to it", options, () => {
  const mappings = readFileSync("/proc/self/maps", "utf8").match(/perspec-kernel-.*/g);
  assert.ok(mappings.some((mapping) => mapping.endsWith("kernel.so (deleted)")));
});

for (const build of ["avx2", "avx512"]) {
  const library = openIfSupported(build);
  Deno.test(`${build} and WebAssembly give the same bits, for any shape`, {
    ...options,
    ignore: !library,
  }, () => assertSameBits(library));
}

Deno.test("a call that is out of bounds never reaches native code", options, () => {
  const data = randomSet({ rows: 300, parts: [{ kind: "dense", width: 40 }] });
  const calls = {};
  let job;
  const recorder = {
    pass_f64: (_, _workspace, ...args) => (calls.pass = args, 0),
    adam_step_f64: (_, ...args) => calls.adamStep = args,
  };
  const network = { layers: [40, 200, 2], solver: "adam", epochs: 1 };
  withLibrary(
    recorder,
    () => fit(data, network, { threads: 2, shareWork: (given) => job = given }),
  );

  const { memory, workspaces } = job;
  const end = memory.buffer.byteLength - 8;
  const tasks = nativeTasks(openLibrary().library, memory, "f64", workspaces[0]);
  tasks.pass(...calls.pass);
  tasks.adamStep(...calls.adamStep);
  const wrongArguments = {
    pass: { 0: 99, 2: end, 3: 300, 4: 301, 5: end, 6: end, 7: 64, 8: end },
    adamStep: { 0: -1, 2: end },
  };
  for (const [name, byPosition] of Object.entries(wrongArguments)) {
    for (const [position, value] of Object.entries(byPosition)) {
      assert.throws(
        () => tasks[name](...calls[name].with(position, value)),
        /out of bounds/,
        `${name} ${position}`,
      );
    }
  }
  assert.throws(() => nativeTasks(recorder, memory, "f64", end), /out of bounds/);
});
