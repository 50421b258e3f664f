import type { Task } from "@perspec/compute/threads";
import { F32_PLAIN, F32_RELAXED, F64_PLAIN, F64_RELAXED } from "./binaries.js";
import { instantiate } from "./instantiate.ts";

const BINARIES = {
  f64: { plain: F64_PLAIN, relaxed: F64_RELAXED },
  f32: { plain: F32_PLAIN, relaxed: F32_RELAXED },
};

export type Precision = "f64" | "f32";

/** An offset into the kernel's memory, in bytes. Nothing lives at 0, so it stands for none. */
export type Address = number;

/** The exports that do one part of a job, for a thread group. assembly/ explains them. */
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
    decay: number,
  ]>;
  dot: Task<[pairs: number, a: Address, b: Address], number>;
  combine: Task<[pairs: number, out: Address, p: number, a: Address, q: number, b: Address]>;
  toFloat32: Task<[pairs: number, out: Address, from: Address]>;
  sumGradients: Task<
    [pairs: number, out: Address, gradients: Address, count: number, scale: number]
  >;
}

export interface Kernel extends Tasks {
  useWorkspace(workspace: Address): void;
  predict(weights: Address, runs: Address, rows: number, out: Address): void;
}

/** The relaxed build fuses multiply and add, so its last bits depend on the processor. */
export type Build = "plain" | "relaxed";

let hasRelaxedSimd = true;

/** A kernel for this thread. A runtime without relaxed SIMD gets the plain build. */
export function loadKernel(memory: WebAssembly.Memory, precision: Precision, build: Build): Kernel {
  const isRelaxed = build === "relaxed" && hasRelaxedSimd;
  try {
    return instantiate(
      BINARIES[precision][isRelaxed ? "relaxed" : "plain"],
      memory,
    ) as unknown as Kernel;
  } catch (error) {
    if (!isRelaxed || !(error instanceof WebAssembly.CompileError)) throw error;
    hasRelaxedSimd = false;
    return loadKernel(memory, precision, "plain");
  }
}
