/**
 * Compiles assembly/ into kernel/binary.ts. With `--check`, fails if that file is stale.
 *
 * @module
 */
import { Buffer } from "node:buffer";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import process from "node:process";
import asc from "assemblyscript/asc";

const FLAGS = "index.ts -o kernel.wasm -O3 --noAssert --runtime stub --enable simd --importMemory";
const target = new URL("kernel/binary.ts", import.meta.url);

/** The source is kept as TypeScript that Deno can format and lint. */
function asAssemblyScript(name: string): string | null {
  const file = new URL(`assembly/${basename(name)}`, import.meta.url);
  if (!existsSync(file)) return null;
  return readFileSync(file, "utf8").replaceAll("// @inline", "@inline").replaceAll('.ts";', '";');
}

let built = "";
const { error, stderr } = await asc.main(FLAGS.split(" "), {
  readFile: asAssemblyScript,
  listFiles: () => [],
  writeFile(_, bytes) {
    built = "// Generated from assembly/ by `deno task kernel`. Do not edit.\n" +
      `export const BINARY =\n  "${Buffer.from(bytes).toString("base64")}";\n`;
  },
});
if (error) throw new Error(`The reader's kernel does not compile:\n${stderr}`);

if (!process.argv.includes("--check")) writeFileSync(target, built);
else if (built !== readFileSync(target, "utf8")) {
  console.error("The reader's kernel is stale. Run `deno task kernel` and commit the result.");
  process.exitCode = 1;
}
