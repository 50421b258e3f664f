/**
 * Compiles the kernels into their committed modules: those of the folders named, such as `network`,
 * or all. With `--check`, it fails if one is stale.
 *
 * A folder declares its kernel in `assembly/kernel.json`.
 *
 * @module
 */
import { globSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { keepGenerated } from "../generated.ts";
import { type Build, compile } from "./assemblyscript.ts";
import { compileNative, type NativeBuild } from "./native.ts";

/** By the path of a module within the folder, and then by the name of a constant in it. */
type Declaration = Record<string, Record<string, Build | NativeBuild>>;

async function generateModule(folder: string, builds: Declaration[string]): Promise<string> {
  const source = Object.values(builds).find((build) => "c" in build)?.c ?? "assembly";
  let text = `// Generated from ${source}/ by \`deno task kernel\`. Do not edit.\n`;
  for (const [name, build] of Object.entries(builds)) {
    const binary = "c" in build
      ? compileNative(join(folder, ".."), build)
      : await compile(folder, build);
    text += `export const ${name} =\n  "${binary}";\n`;
  }
  return text;
}

const names = Deno.args.filter((arg) => !arg.startsWith("--"));
const pattern = (name: string): string => `libs/**/${name}/assembly/kernel.json`;
const declarations = globSync(names.length > 0 ? names.map(pattern) : pattern("*"));

for (const path of declarations) {
  const folder = dirname(path);
  const declaration: Declaration = JSON.parse(readFileSync(path, "utf8"));
  for (const [output, builds] of Object.entries(declaration)) {
    keepGenerated("kernel", { [join(folder, "..", output)]: await generateModule(folder, builds) });
  }
}
