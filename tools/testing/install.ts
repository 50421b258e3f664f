import assert from "node:assert/strict";
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

/** Runs a shell script that must succeed, with the folder's own commands first on the path. */
export async function shell(cwd, script) {
  const PATH = join(cwd, "node_modules/.bin") + delimiter + Deno.env.get("PATH");
  const output = await new Deno.Command("bash", {
    args: ["-euo", "pipefail", "-c", script],
    cwd,
    env: { PATH, NO_COLOR: "1", COLUMNS: "100", INIT_CWD: cwd },
  }).output();
  const [out, err] = [output.stdout, output.stderr].map((bytes) => new TextDecoder().decode(bytes));
  assert.ok(output.success, `${script}\n${out}\n${err}`);
  return out;
}

/** A scratch folder outside the checkout, with a git repository of the working tree in `source`. */
export class Scratch {
  path = mkdtempSync(join(tmpdir(), "perspec-"));
  source = join(this.path, "source");

  static async create() {
    const scratch = new Scratch();
    const files = await shell(ROOT, "git ls-files --cached --others --exclude-standard");
    for (const file of files.trim().split("\n")) {
      cpSync(join(ROOT, file), join(scratch.source, file));
    }
    await shell(
      scratch.source,
      "git init -q && git add -A && git -c user.name=test -c user.email=test@example.com commit -qm test",
    );
    return scratch;
  }

  /** Packs the source as the README says, and returns the tarball's path. */
  async pack() {
    const name = await shell(this.source, "npm pack --silent");
    return join(this.source, name.trim().split("\n").at(-1));
  }

  /** A new folder with these files. */
  folder(name, files = {}) {
    const folder = join(this.path, name);
    mkdirSync(folder, { recursive: true });
    for (const [file, text] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, file)), { recursive: true });
      writeFileSync(join(folder, file), text);
    }
    return folder;
  }

  /** A new folder in which the package has been installed. */
  async install(name, from) {
    const folder = this.folder(name, { "package.json": '{ "type": "module" }' });
    await shell(folder, `npm install --silent '${from}'`);
    return folder;
  }

  /** A new folder that shares another's installation, with the data sets and experiments. */
  workplace(name, installed) {
    const folder = this.folder(name);
    symlinkSync(join(installed, "node_modules"), join(folder, "node_modules"));
    cpSync(join(installed, "package.json"), join(folder, "package.json"));
    for (const part of ["datasets", "specs"]) {
      cpSync(join(ROOT, part), join(folder, part), { recursive: true });
    }
    return folder;
  }

  [Symbol.dispose]() {
    rmSync(this.path, { recursive: true });
  }
}
