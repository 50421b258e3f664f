/** Writes the public API's types into `dist/types`, as the entries' `.d.ts` and what they import. */
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, posix, relative, resolve, sep } from "node:path";
import ts from "typescript";

/** The source file of each of the workspace's specifiers, from `libs/`. */
const SOURCES = new Map(
  readdirSync("libs").flatMap((library) => {
    const { name, exports } = JSON.parse(readFileSync(`libs/${library}/deno.json`, "utf8"));
    return Object.entries<string>(typeof exports === "string" ? { ".": exports } : exports)
      .map(([subpath, file]) => [posix.join(name, subpath), posix.join(library, file)] as const);
  }),
);

/** Turns the workspace's specifiers into those of the declaration files beside this one. */
function relink(text: string, file: string, folder: string): string {
  const root = relative(dirname(file), folder).replaceAll(sep, "/");
  return text
    .replace(
      /"(@perspec\/[^"]+)"/g,
      (_, name) => `"./${posix.join(root, SOURCES.get(name) ?? name)}"`,
    )
    .replace(/(from |import\()"(\.\.?\/[^"]*?)(\.ts)?"/g, '$1"$2.js"');
}

function writeDeclarations(folder: string): void {
  const program = ts.createProgram(["libs/perspec/mod.ts", "libs/perspec/runtime.ts"], {
    allowImportingTsExtensions: true,
    declaration: true,
    emitDeclarationOnly: true,
    module: ts.ModuleKind.Preserve,
    outDir: folder,
    paths: Object.fromEntries([...SOURCES].map(([name, file]) => [name, [resolve("libs", file)]])),
    rootDir: "libs",
    strict: true,
    target: ts.ScriptTarget.ESNext,
    types: ["node"],
  });
  const { diagnostics } = program.emit(undefined, (file, text) => {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, relink(text, file, folder));
  });
  if (diagnostics.length > 0) {
    throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  }
}

writeDeclarations("dist/types");
