/**
 * Freezes what a release makes of the files in its folder here. Run it once, with that release:
 *
 *     deno run -A libs/perspec/testdata/releases/record.ts RELEASE CHECKOUT_OF_THE_RELEASE
 *
 * It writes RELEASE/outputs/, and RELEASE/exports.ts, which names all that the release exported.
 */
import { execFileSync } from "node:child_process";
import { existsSync, globSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, parse, resolve } from "node:path";
import ts from "typescript";

const [release, checkout] = [Deno.args[0], resolve(Deno.args[1])];
Deno.chdir(join(import.meta.dirname, release));
// This fails where the outputs exist, because they must never be made again.
mkdirSync("outputs");

const flags = ["--no-lock", "--node-modules-dir=manual", "--config", join(checkout, "deno.json")];
const deno = (...args) => execFileSync(Deno.execPath(), args, { encoding: "utf8" });
const perspec = (...args) => deno("run", "-A", ...flags, join(checkout, "apps/cli/main.ts"), ...args);

for (const file of [...globSync("*.yaml"), "typed.ts"]) {
  const output = (ending) => `outputs/${parse(file).name}.${ending}`;
  const result = JSON.parse(perspec("run", file, "--json"));
  writeFileSync(output("result.json"), `${JSON.stringify(result)}\n`);
  perspec("train", file, "--model", result.models[0].name, "--out", output("model.json"));
  const rows = readFileSync(file, "utf8").includes("rows.csv") ? ["new.csv"] : ["new.pipes", "--plugin=plugins.ts"];
  perspec("predict", output("model.json"), ...rows, "--out", output("predictions.csv"));
}
writeFileSync("outputs/program.txt", deno("run", "-A", ...flags, "program.ts"));

const paths = {};
for (const manifest of globSync(join(checkout, "libs/{*,*/*}/deno.json"))) {
  const { name, exports } = JSON.parse(readFileSync(manifest, "utf8"));
  for (const [key, file] of Object.entries(typeof exports === "string" ? { ".": exports } : exports)) {
    paths[join(name, key)] = [resolve(dirname(manifest), file)];
  }
}

/** Imports every name of an entry, and picks every member of its types. */
function namesIn(specifier, file, prefix) {
  const program = ts.createProgram([file], { paths, strict: true, module: ts.ModuleKind.Preserve, target: ts.ScriptTarget.ESNext });
  const checker = program.getTypeChecker();
  const [names, members] = [[], []];
  for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))) {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    const local = prefix + exported.name;
    names.push(`${symbol.flags & ts.SymbolFlags.Value ? "" : "type "}${exported.name}${prefix && ` as ${local}`}`);
    if (!(symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class))) continue;
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    const required = symbol.declarations[0].typeParameters?.filter((one) => !one.default) ?? [];
    const keys = type.getProperties()
      .filter(({ valueDeclaration }) => !valueDeclaration || !(ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.Private))
      .map(({ name }) => JSON.stringify(name));
    members.push(`  Pick<${local}${required.length ? `<${required.map(() => "never")}>` : ""}, ${keys.join(" | ")}>,`);
  }
  return [
    `import { ${names.join(", ")} } from "${specifier}";`,
    `export { ${names.map((name) => name.replace(/\w+ as /, "")).join(", ")} };`,
    `export type ${prefix}Members = [`,
    ...members,
    "];\n",
  ].join("\n");
}

const entries = [["perspec", "mod.ts", ""], ["perspec/runtime", "runtime.ts", "runtime_"]]
  .map(([specifier, file, prefix]) => [specifier, join(checkout, "libs/perspec", file), prefix])
  .filter(([, file]) => existsSync(file));
writeFileSync("exports.ts", entries.map((entry) => namesIn(...entry)).join("\n"));
deno("check", ...flags, ...globSync("*.ts"));
