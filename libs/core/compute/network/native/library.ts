import { Buffer } from "node:buffer";
import process from "node:process";
import { messageOf } from "@perspec/diagnostics";
import { LINUX_AVX2, LINUX_AVX512 } from "./binary.js";

const PASS = {
  parameters: [
    "buffer",
    "u32",
    "u32",
    "u32",
    "u32",
    "u32",
    "u32",
    "u32",
    "u32",
    "u32",
    "u32",
    "f64",
    "u32",
  ],
  result: "f64",
} as const;

const ADAM_STEP = {
  parameters: [
    "buffer",
    "u32",
    "u32",
    "u32",
    "u32",
    "f64",
    "f64",
    "f64",
    "f64",
    "f64",
    "f64",
    "f64",
  ],
  result: "void",
} as const;

export const SYMBOLS = {
  is_supported: { parameters: [], result: "u32" },
  pass_f32: PASS,
  pass_f64: PASS,
  adam_step_f32: ADAM_STEP,
  adam_step_f64: ADAM_STEP,
} as const;

/** The exports of c/. Each takes the kernel's memory, and addresses within it. */
export type NativeLibrary =
  & Record<"pass_f32" | "pass_f64", (memory: Uint8Array, ...args: number[]) => number>
  & Record<"adam_step_f32" | "adam_step_f64", (memory: Uint8Array, ...args: number[]) => void>;

/** The builds of the library, by their names in `PERSPEC_KERNEL`. */
const BUILDS = {
  avx512: { instructions: "AVX-512", binary: LINUX_AVX512 },
  avx2: { instructions: "AVX2 and FMA", binary: LINUX_AVX2 },
};

export type BuildName = keyof typeof BUILDS;

type OpenResult =
  | { readonly library: NativeLibrary; readonly instructions: string }
  | { readonly library?: undefined; readonly reason: string };

/** Why there is no point in trying to open the library. Asking first avoids Deno's prompts. */
function unavailableReason(): string | undefined {
  if (!globalThis.Deno) return "native code needs Deno";
  if (process.platform !== "linux" || process.arch !== "x64") {
    return "native code needs Linux on x86-64";
  }
  const missing = (["env", "ffi", "read", "write"] as const)
    .find((name) => Deno.permissions.querySync({ name }).state !== "granted");
  if (missing) return `native code needs --allow-${missing}`;
  return process.env.PERSPEC_KERNEL === "wasm" ? "PERSPEC_KERNEL=wasm" : undefined;
}

/**
 * A write to a library's file would change the code that is running. So the file is private, and is
 * deleted before anything else runs on this thread.
 */
export function openBuild(name: BuildName): OpenResult {
  const { instructions, binary } = BUILDS[name];
  const folder = Deno.makeTempDirSync({ prefix: "perspec-kernel-" });
  try {
    const path = `${folder}/kernel.so`;
    Deno.writeFileSync(path, Buffer.from(binary, "base64"), { createNew: true, mode: 0o500 });
    const loaded = Deno.dlopen(path, SYMBOLS);
    if (loaded.symbols.is_supported()) {
      return { library: loaded.symbols as unknown as NativeLibrary, instructions };
    }
    loaded.close();
    return { reason: `native code needs ${instructions}` };
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

function openWidest(): OpenResult {
  const widest = process.env.PERSPEC_KERNEL === "avx2" ? undefined : openBuild("avx512");
  return widest?.library ? widest : openBuild("avx2");
}

let opened: OpenResult | undefined;

/** This thread's library, opened at the first call, or else the reason that it has none. */
export function openLibrary(): OpenResult {
  if (opened) return opened;
  const reason = unavailableReason();
  try {
    return opened = reason ? { reason } : openWidest();
  } catch (error) {
    return opened = { reason: `native code failed to load: ${messageOf(error)}` };
  }
}

/** The library, if this thread has opened it already. */
export function libraryIfOpen(): NativeLibrary | undefined {
  return opened?.library;
}
