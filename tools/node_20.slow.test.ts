import assert from "node:assert/strict";
import ts from "typescript";
import { libraryProgram } from "./library_program.ts";

/** TypeScript's codes for a property that does not exist. */
const UNKNOWN_PROPERTY = [2339, 2550, 2551];

function unknownProperties(edition) {
  const program = libraryProgram({ lib: [`lib.${edition}.d.ts`, "lib.dom.d.ts"], noEmit: true });
  return program.getSourceFiles()
    .filter(({ fileName }) => !fileName.includes("node_modules"))
    .flatMap((file) => program.getSemanticDiagnostics(file))
    .filter(({ code }) => UNKNOWN_PROPERTY.includes(code))
    .map(({ file, start, length }) => {
      const { line } = ts.getLineAndCharacterOfPosition(file, start);
      return `${file.fileName}:${line + 1}: ${file.text.slice(start, start + length)}`;
    });
}

Deno.test("the library calls nothing newer than ES2023, which is what Node 20 has", () => {
  const always = new Set(unknownProperties("esnext"));
  assert.deepEqual(unknownProperties("es2023").filter((found) => !always.has(found)), []);
});
