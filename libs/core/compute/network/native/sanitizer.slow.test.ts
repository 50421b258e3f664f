// Builds the native kernel with gcc, to run it under sanitizers and with AVX-512 emulated.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as fc from "fast-check";
import { fit } from "@perspec/neural/testing";
import { Arena } from "../../wasm/arena.ts";
import { openLibrary, SYMBOLS } from "./library.ts";
import {
  assertSameBits,
  fits,
  hasNativeKernel,
  openIfSupported,
  withLibrary,
} from "./testing/fits.ts";

const FUNCTIONS = ["pass_f32", "pass_f64", "adam_step_f32", "adam_step_f64"];
const EMULATED_AVX512 = "-mavx2 -mfma -Wno-psabi -include testing/emulate_avx512.h";
const BUILD_FLAGS = {
  avx2: "-mavx2 -mfma",
  avx512: openIfSupported("avx512") ? "-mfma -mavx512f -mavx512dq -mavx512vl" : EMULATED_AVX512,
};
const RED_ZONE = 128;
const FLAGS = "-std=c11 -O1 -ffp-contract=off -fno-strict-aliasing c/f32.c c/f64.c";
const SANITIZERS = "-fsanitize=address,undefined -fno-sanitize-recover";

const testOptions = { ignore: !hasNativeKernel, sanitizeResources: false };

/** Compiles the kernel with these flags, and gives `use` the output's path. */
async function withBuild(flags, use) {
  const folder = mkdtempSync(join(tmpdir(), "perspec-gcc-"));
  try {
    const output = join(folder, "kernel");
    execFileSync("gcc", [...`${FLAGS} ${flags}`.split(" "), "-o", output], {
      cwd: import.meta.dirname,
    });
    await use(output);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A fit's first and last call of each function, with a gap after each of its allocations. */
function recordCalls({ data, options }) {
  const { reserve } = Arena.prototype;
  const real = openLibrary().library;
  const [first, last] = [new Map(), new Map()];
  let [ranges, size] = [[], 0];
  Arena.prototype.reserve = function (bytes) {
    const start = reserve.call(this, bytes + RED_ZONE);
    ranges = [...ranges.filter(([other]) => other < start), [start, bytes]];
    size = this.size;
    return start;
  };
  const recorder = FUNCTIONS.map((name, index) => [name, (memory, ...args) => {
    const call = { index, args, ranges, memory: memory.subarray(0, size) };
    // Rows and records do not change between calls, so the last can use the memory as it ends.
    if (!first.has(name)) first.set(name, { ...call, memory: call.memory.slice() });
    last.set(name, call);
    return real[name](memory, ...args);
  }]);
  try {
    withLibrary(Object.fromEntries(recorder), () => fit(data, options));
  } finally {
    Arena.prototype.reserve = reserve;
  }
  return [...first.values(), ...last.values()];
}

function replay(program, calls) {
  const input = Buffer.concat(calls.flatMap(({ index, args, ranges, memory }) => {
    const header = new Float64Array(15);
    header.set([index, memory.length, ranges.length, ...args]);
    return [
      new Uint8Array(header.buffer),
      memory,
      new Uint8Array(Uint32Array.from(ranges.flat()).buffer),
    ];
  }));
  writeFileSync(`${program}.calls`, input);
  return spawnSync(program, [`${program}.calls`], {
    encoding: "utf8",
    env: { ASAN_OPTIONS: "detect_leaks=0" },
  });
}

async function assertStaysWithinAllocations(program) {
  let calls;
  for (const sample of await fc.sample(fits, { seed: 2, numRuns: 80 })) {
    calls = recordCalls(sample);
    const { stdout, stderr } = replay(program, calls);
    assert.equal(Number(stdout), calls.length, `${JSON.stringify(sample.options)}\n${stderr}`);
  }
  const shortened = calls.map((call) => ({
    ...call,
    ranges: call.ranges.map(([at, bytes]) => [at, bytes >> 1]),
  }));
  assert.match(replay(program, shortened).stderr, /use-after-poison/);
}

for (const [build, flags] of Object.entries(BUILD_FLAGS)) {
  Deno.test(
    `${build} stays within its allocations`,
    testOptions,
    () => withBuild(`${flags} ${SANITIZERS} testing/replay.c`, assertStaysWithinAllocations),
  );
}

Deno.test(
  "avx512, emulated, and WebAssembly give the same bits",
  testOptions,
  () =>
    withBuild(`${EMULATED_AVX512} -shared -fPIC c/cpu.c`, async (path) => {
      const library = Deno.dlopen(path, SYMBOLS);
      await assertSameBits(library.symbols);
      library.close();
    }),
);
