import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../../", import.meta.url));

/** The paths of the YAML experiments in specs/. */
export function yamlSpecs() {
  return readdirSync(join(ROOT, "specs"), { recursive: true })
    .filter((name) => name.endsWith(".yaml")).sort().map((name) => join(ROOT, "specs", name));
}

/** A temporary folder, for `using`. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "perspec-"));
  return {
    write(name, text) {
      writeFileSync(join(folder, name), text);
      return join(folder, name);
    },
    [Symbol.dispose]: () => rmSync(folder, { recursive: true }),
  };
}

export function csvOf(header, count, row) {
  return [header, ...Array.from({ length: count }, (_, i) => row(i)), ""].join("\n");
}
