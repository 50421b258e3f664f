/**
 * Compiles assembly/ into kernel/binaries.ts. With `--check`, fails if that file is stale.
 *
 * @module
 */
import { Buffer } from "node:buffer";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import process from "node:process";
import asc from "assemblyscript/asc";
import type { Transform } from "assemblyscript/transform";
import { MEMORY_LIMIT, PAGE_BYTES } from "./kernel/limits.ts";

const SOURCE = new URL("assembly/", import.meta.url);
const TARGET = new URL("kernel/binaries.ts", import.meta.url);

const PAGES = MEMORY_LIMIT / PAGE_BYTES;
/** `--debug` only keeps the functions' names, for profiles. */
const FLAGS = "-O3 --debug --noAssert --runtime stub --importMemory --sharedMemory " +
  `--initialMemory ${PAGES} --maximumMemory ${PAGES}`;

/**
 * The source is kept as TypeScript that Deno can format and lint. AssemblyScript wants its
 * decorators out of their comments, and its imports without `type` or an extension.
 */
function sourceOf(name: string, precision: string): string | null {
  const file = new URL(basename(name), SOURCE);
  if (!existsSync(file)) return null;
  return readFileSync(file, "utf8")
    .replace(/^\/\/ (@inline|@unmanaged)$/gm, "$1")
    .replace(
      /^(import|export) (type )?\{[^}]*\} from .*$/gm,
      (line) => line.replace(/type |\.ts/g, ""),
    )
    .replace("type Real = f64", `type Real = ${precision}`);
}

/**
 * Inlined functions are specialised by constant arguments. Unless those are folded first, the
 * optimiser sees copies of the same code and merges them again.
 */
const SPECIALISE = {
  afterCompile(module: { runPasses(passes: string[]): void }): void {
    module.runPasses(["precompute-propagate", "vacuum", "precompute-propagate", "vacuum"]);
  },
} as unknown as Transform;

async function compile(precision: string, features: string): Promise<string> {
  let binary = "";
  const { error, stderr } = await asc.main(
    ["index.ts", "--outFile", "kernel.wasm", "--enable", features, ...FLAGS.split(" ")],
    {
      readFile: (name) => sourceOf(name, precision),
      writeFile: (_, bytes) => void (binary = Buffer.from(bytes).toString("base64")),
      listFiles: () => [],
      transforms: [SPECIALISE],
    },
  );
  if (error) throw new Error(`The ${precision} kernel does not compile:\n${stderr}`);
  return binary;
}

async function binariesModule(): Promise<string> {
  const lines = [
    "// Generated from assembly/ by `deno task kernel`. Do not edit.",
    "// deno-fmt-ignore-file",
    "export const BINARIES = {",
  ];
  for (const precision of ["f64", "f32"]) {
    lines.push(
      `  ${precision}: {`,
      `    plain: "${await compile(precision, "threads,simd")}",`,
      `    relaxed: "${await compile(precision, "threads,simd,relaxed-simd")}",`,
      "  },",
    );
  }
  return [...lines, "};", ""].join("\n");
}

const built = await binariesModule();
if (!process.argv.includes("--check")) {
  writeFileSync(TARGET, built);
} else if (built !== readFileSync(TARGET, "utf8")) {
  console.error("The built kernel is stale. Run `deno task kernel` and commit the result.");
  process.exitCode = 1;
}
