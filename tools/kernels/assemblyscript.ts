import { Buffer } from "node:buffer";
import { existsSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import asc from "assemblyscript/asc";
import type { Transform } from "assemblyscript/transform";

const COMMON_FLAGS = "--outFile kernel.wasm -O3 --noAssert --runtime stub --importMemory";

/** One way to compile a folder. */
export interface Build {
  /** For `asc`, such as `--enable simd`. */
  readonly flags: string;
  /** Default: `index.ts`. */
  readonly entry?: string;
  /** Text to replace in the source first, such as the definition of a type. */
  readonly replace?: Readonly<Record<string, string>>;
}

/**
 * The source is kept as TypeScript that Deno can format and lint. AssemblyScript wants its
 * decorators out of their comments, and its imports without `type` or an extension.
 */
function asAssemblyScript(source: string): string {
  return source
    .replace(/^\/\/ (@inline|@unmanaged)$/gm, "$1")
    .replace(
      /^(import|export) (type )?(\{[^}]*\}|\*) from .*$/gm,
      (line) => line.replace(/type |\.ts/g, ""),
    );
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

/** Compiles a folder to WebAssembly, in base64. */
export async function compile(
  folder: string,
  { flags, entry = "index.ts", replace = {} }: Build,
): Promise<string> {
  const edit = (source: string): string =>
    Object.entries(replace).reduce((text, [from, to]) => text.replaceAll(from, to), source);
  let binary = "";
  const { error, stderr } = await asc.main(`${entry} ${COMMON_FLAGS} ${flags}`.split(" "), {
    readFile(name) {
      const file = join(folder, basename(name));
      return existsSync(file) ? edit(asAssemblyScript(readFileSync(file, "utf8"))) : null;
    },
    writeFile: (_, bytes) => void (binary = Buffer.from(bytes).toString("base64")),
    listFiles: () => [],
    transforms: [SPECIALISE],
  });
  if (error) throw new Error(`${folder} does not compile:\n${stderr}`);
  return binary;
}
