import type { Address } from "../../wasm/arena.ts";
import type { NetworkTasks, Precision } from "../kernel.ts";
import { Bounds } from "./bounds.ts";
import type { NativeLibrary } from "./library.ts";

/** The tasks that have a native version. They give the bits of the relaxed WebAssembly build. */
// deno-fmt-ignore
export function nativeTasks(
  library: NativeLibrary, memory: WebAssembly.Memory, precision: Precision, workspace: Address,
): Pick<NetworkTasks, "pass" | "adamStep"> {
  const bytes = new Uint8Array(memory.buffer);
  const bounds = new Bounds(memory, precision === "f32" ? 4 : 8, workspace);
  const pass = library[`pass_${precision}`];
  const adamStep = library[`adam_step_${precision}`];
  return {
    pass(part, parts, rows, first, count, weights, gradients, gradientBytes, marks, keep, seed) {
      bounds.pass(part, parts, rows, first, count, weights, gradients, gradientBytes, marks, keep, seed);
      return pass(
        bytes, workspace, part, parts, rows, first, count, weights, gradients, gradientBytes, marks,
        keep, seed >>> 0,
      );
    },
    adamStep(part, parts, adam, clears, scale, rate, epsilon, beta1, beta2, l2, decay) {
      bounds.adamStep(part, parts, adam);
      adamStep(bytes, part, parts, adam, clears, scale, rate, epsilon, beta1, beta2, l2, decay);
    },
  };
}
