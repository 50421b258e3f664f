import { globSync, readFileSync } from "node:fs";
import { dirname, posix, resolve, sep } from "node:path";
import ts from "typescript";

/** The source file of each of the workspace's specifiers, from `libs/`. */
export const SOURCES: ReadonlyMap<string, string> = new Map(
  globSync("{*,*/*}/deno.json", { cwd: "libs" }).flatMap((manifest) => {
    const library = dirname(manifest).replaceAll(sep, "/");
    const { name, exports } = JSON.parse(readFileSync(`libs/${manifest}`, "utf8"));
    return Object.entries<string>(typeof exports === "string" ? { ".": exports } : exports)
      .map(([subpath, file]) => [posix.join(name, subpath), posix.join(library, file)] as const);
  }),
);

/** The library as TypeScript itself sees it, from its public entries. */
export function libraryProgram(options: ts.CompilerOptions): ts.Program {
  return ts.createProgram(["libs/perspec/mod.ts", "libs/perspec/runtime.ts"], {
    allowImportingTsExtensions: true,
    module: ts.ModuleKind.Preserve,
    paths: Object.fromEntries([...SOURCES].map(([name, file]) => [name, [resolve("libs", file)]])),
    strict: true,
    target: ts.ScriptTarget.ESNext,
    types: ["node"],
    ...options,
  });
}
