/** Writes the public API's types into `dist/types`, as `perspec/mod.d.ts` and what it imports. */
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, posix, relative, sep } from "node:path";
import ts from "typescript";

/** Turns the workspace's specifiers into those of the declaration files beside this one. */
function relink(text: string, file: string, folder: string): string {
  const root = relative(dirname(file), folder).replaceAll(sep, "/");
  return text
    .replace(/"@perspec\/(\w+)"/g, (_, library) => `"./${posix.join(root, library)}/mod"`)
    .replace(/(from |import\()"(\.\.?\/[^"]*?)(\.ts)?"/g, '$1"$2.js"');
}

function writeDeclarations(folder: string): void {
  const program = ts.createProgram(["libs/perspec/mod.ts"], {
    allowImportingTsExtensions: true,
    declaration: true,
    emitDeclarationOnly: true,
    module: ts.ModuleKind.Preserve,
    outDir: folder,
    paths: { "@perspec/*": [join(Deno.cwd(), "libs/*/mod.ts")] },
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
