import { Buffer } from "node:buffer";
import { execFileSync } from "node:child_process";
import { globSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";

/** Another version of the compiler would give other bytes. */
const ZIG_VERSION = "0.17.1";

/** Multiplications and additions are fused only where the source says so, or the bits would differ. */
const C_FLAGS = "-std=c11 -ffp-contract=off -fno-strict-aliasing -Wall -Wextra -Werror";

/** The library needs no other, not even the C library, so it loads on any Linux. */
const LIBRARY_FLAGS = "-target x86_64-linux-none -O2 " +
  "-ffreestanding -fno-stack-protector -shared -nostdlib -s -Wl,-z,defs";

/** A folder of C, by its path within the kernel's folder, and the processor to compile it for. */
export interface NativeBuild {
  readonly c: string;
  readonly cpu: string;
  readonly tune: string;
}

function zig(folder: string, ...args: string[]): string {
  const python = process.env.PERSPEC_PYTHON ?? "python3";
  return execFileSync(python, ["-m", "ziglang", ...args], { cwd: folder, encoding: "utf8" });
}

function installedVersion(): string | undefined {
  try {
    return zig(".", "version").trim();
  } catch {
    return undefined;
  }
}

/** Compiles a build's C files to a shared library for Linux on x86-64, in base64. */
export function compileNative(root: string, { c, cpu, tune }: NativeBuild): string {
  const folder = join(root, c);
  if (installedVersion() !== ZIG_VERSION) {
    throw new Error(
      `The native kernel is built by Zig ${ZIG_VERSION}. Run "pip install ziglang==${ZIG_VERSION}", ` +
        "and name that Python in PERSPEC_PYTHON unless it is python3.",
    );
  }
  const scratch = mkdtempSync(join(tmpdir(), "perspec-native-"));
  try {
    const library = join(scratch, "kernel.so");
    const sources = globSync("*.c", { cwd: folder }).sort();
    const flags = `${C_FLAGS} ${LIBRARY_FLAGS} -mcpu=${cpu} -mtune=${tune}`.split(" ");
    zig(folder, "cc", ...flags, ...sources, "-o", library);
    return Buffer.from(readFileSync(library)).toString("base64");
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
