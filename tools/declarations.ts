/** Writes the public API's types into `dist/types`, as the entries' `.d.ts` and what they import. */
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, posix, relative, sep } from "node:path";
import ts from "typescript";
import { libraryProgram, SOURCES } from "./library_program.ts";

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
  const program = libraryProgram({
    declaration: true,
    emitDeclarationOnly: true,
    outDir: folder,
    rootDir: "libs",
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
