import type * as FormulaModule from "./formula.ts";

let loaded: typeof FormulaModule | undefined;

/** Loads the parser and the evaluator, and the regular expressions if the text may use them. */
export async function loadFormulas(text = ""): Promise<void> {
  loaded ??= await import("./formula.ts");
  if (/rlike|regexp|split\s*\(/i.test(text)) await loaded.loadRegex();
}

/** The module that `loadFormulas` loaded. */
export function formulas(): typeof FormulaModule {
  if (!loaded) throw new TypeError("Await the stage's load before using it");
  return loaded;
}
