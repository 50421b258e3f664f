/** Compiles the kernels into their committed modules. With `--check`, fails if one is stale. */
import { MEMORY_LIMIT, PAGE_BYTES } from "@perspec/neural";
import { keepGenerated } from "../generated.ts";
import { compile } from "./assemblyscript.ts";

const HEADING = "// Generated from assembly/ by `deno task kernel`. Do not edit.";

function compileNetwork(precision: string, features: string): Promise<string> {
  const pages = MEMORY_LIMIT / PAGE_BYTES;
  return compile(
    "libs/neural/assembly",
    // `--debug` only keeps the functions' names, for profiles.
    `--enable ${features} --debug --sharedMemory --initialMemory ${pages} --maximumMemory ${pages}`,
    (source) => source.replace("type Real = f64", `type Real = ${precision}`),
  );
}

async function networkModule(): Promise<string> {
  const lines = [HEADING, "// deno-fmt-ignore-file", "export const BINARIES = {"];
  for (const precision of ["f64", "f32"]) {
    lines.push(
      `  ${precision}: {`,
      `    plain: "${await compileNetwork(precision, "threads,simd")}",`,
      `    relaxed: "${await compileNetwork(precision, "threads,simd,relaxed-simd")}",`,
      "  },",
    );
  }
  return [...lines, "};", ""].join("\n");
}

async function readerModule(): Promise<string> {
  const binary = await compile("libs/io/assembly", "--enable simd");
  return `${HEADING}\nexport const BINARY =\n  "${binary}";\n`;
}

keepGenerated("kernel", {
  "libs/neural/kernel/binaries.ts": await networkModule(),
  "libs/io/kernel/binary.ts": await readerModule(),
});
