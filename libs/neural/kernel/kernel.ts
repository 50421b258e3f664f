import { Buffer } from "node:buffer";
import type { Task } from "../threads/thread_group.ts";
import { F32_PLAIN, F32_RELAXED, F64_PLAIN, F64_RELAXED } from "./binaries.ts";
import { MEMORY_LIMIT, PAGE_BYTES } from "./limits.ts";

const BINARIES = {
  f64: { plain: F64_PLAIN, relaxed: F64_RELAXED },
  f32: { plain: F32_PLAIN, relaxed: F32_RELAXED },
};

export type Precision = "f64" | "f32";

/** An offset into the kernel's memory, in bytes. Nothing lives at 0, so it stands for none. */
export type Address = number;

/** The exports that do one part of a job, which threads can share out. assembly/ explains them. */
export interface Tasks {
  pass: Task<[
    rows: Address,
    first: number,
    count: number,
    weights: Address,
    gradients: Address,
    gradientBytes: number,
    marks: Address,
    keep: number,
    seed: number,
  ], number>;
  adamStep: Task<[
    adam: Address,
    clears: number,
    scale: number,
    rate: number,
    epsilon: number,
    beta1: number,
    beta2: number,
    l2: number,
    shrinkage: number,
  ]>;
  dot: Task<[pairs: number, a: Address, b: Address], number>;
  combine: Task<[pairs: number, out: Address, p: number, a: Address, q: number, b: Address]>;
  narrow: Task<[pairs: number, out: Address, from: Address]>;
  sumGradients: Task<
    [pairs: number, out: Address, gradients: Address, count: number, scale: number]
  >;
}

export interface Kernel extends Tasks {
  useWorkspace(workspace: Address): void;
  predict(weights: Address, rows: number, out: Address): void;
}

/** The relaxed build fuses multiply and add, so its last bits depend on the processor. */
export type Build = "plain" | "relaxed";

const modules = new Map<string, WebAssembly.Module>();

/** A shared memory's limits, as a module's import states them: a flag, then the pages twice. */
function limitsOf(pages: number): Uint8Array {
  const count = [pages & 0x7f | 0x80, pages >> 7 & 0x7f | 0x80, pages >> 14];
  return Uint8Array.of(3, ...count, ...count);
}

/** The binaries ask for the largest memory, and are told here how large it really is. */
function compile(precision: Precision, build: Build, pages: number): WebAssembly.Module {
  const bytes = Buffer.from(BINARIES[precision][build], "base64");
  bytes.set(limitsOf(pages), bytes.indexOf(limitsOf(MEMORY_LIMIT / PAGE_BYTES)));
  const isSupported = build === "plain" || WebAssembly.validate(bytes);
  return isSupported ? new WebAssembly.Module(bytes) : compile(precision, "plain", pages);
}

/** A kernel for this thread. A runtime without relaxed SIMD gets the plain build. */
export function loadKernel(memory: WebAssembly.Memory, precision: Precision, build: Build): Kernel {
  const pages = memory.buffer.byteLength / PAGE_BYTES;
  const key = `${precision} ${build} ${pages}`;
  if (!modules.has(key)) modules.set(key, compile(precision, build, pages));
  const { exports } = new WebAssembly.Instance(modules.get(key)!, { env: { memory } });
  return exports as unknown as Kernel;
}
