import { readdirSync, readFileSync } from "node:fs";
import { posix, resolve } from "node:path";
import ts from "typescript";

/** The source file of each of the workspace's specifiers, from `libs/`. */
export const SOURCES: ReadonlyMap<string, string> = new Map(
  readdirSync("libs").flatMap((library) => {
    const { name, exports } = JSON.parse(readFileSync(`libs/${library}/deno.json`, "utf8"));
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
