import assert from "node:assert/strict";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../../", import.meta.url));

export const spec = (name) => join(ROOT, "specs", `${name}.yaml`);
export const dataset = (name) => join(ROOT, "datasets", name);
export const golden = (name) =>
  JSON.parse(readFileSync(join(ROOT, "testdata/goldens", `${name}.json`), "utf8"));

/** A folder outside the repository, in which the real command is run. */
export class Folder {
  path = mkdtempSync(join(tmpdir(), "perspec-"));

  constructor(files = {}) {
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  /** A folder that starts as a copy of one in tests/testdata. */
  static copyOf(name) {
    const folder = new Folder();
    cpSync(join(ROOT, "apps/cli/tests/testdata", name), folder.path, { recursive: true });
    return folder;
  }

  write(name, content) {
    mkdirSync(dirname(join(this.path, name)), { recursive: true });
    writeFileSync(join(this.path, name), content);
  }

  read(name) {
    return readFileSync(join(this.path, name), "utf8");
  }

  list(name = ".") {
    return [...Deno.readDirSync(join(this.path, name))].map((entry) => entry.name).sort();
  }

  /** What the commands find on standard input. */
  input = "";

  /** Starts `deno task perspec` as a user in this folder would. */
  spawn(...args) {
    return new Deno.Command(Deno.execPath(), {
      args: ["task", "--quiet", "--config", join(ROOT, "deno.json"), "perspec", ...args],
      cwd: this.path,
      env: { INIT_CWD: this.path, COLUMNS: "" },
      stdin: this.input ? "piped" : "null",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
  }

  async perspec(...args) {
    const child = this.spawn(...args);
    if (this.input) await new Blob([this.input]).stream().pipeTo(child.stdin);
    const { code, stdout, stderr } = await child.output();
    const [out, err] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
    return { code, out, err };
  }

  /** The standard output of a command that must succeed. */
  async output(...args) {
    const { code, out, err } = await this.perspec(...args);
    assert.equal(code, 0, err);
    return out;
  }

  async result(...args) {
    return JSON.parse(await this.output("run", ...args, "--json"));
  }

  /** The message of a command that must fail with a user's error. */
  async error(...args) {
    const { code, err } = await this.perspec(...args);
    assert.equal(code, 2, err);
    assert.doesNotMatch(err, /^\s+at .*:\d+/m);
    return err;
  }

  [Symbol.dispose]() {
    rmSync(this.path, { recursive: true });
  }
}

/** The rows of a CSV without quotes, as objects. */
export function csvRows(text) {
  const [names, ...rows] = text.trimEnd().split("\n").map((line) => line.split(","));
  return rows.map((cells) => Object.fromEntries(names.map((name, i) => [name, cells[i]])));
}

/** CSV text with a header and a line for each row number. */
export function csvOf(header, rows, lineOf) {
  return [header, ...Array.from({ length: rows }, (_, i) => lineOf(i))].join("\n") + "\n";
}

export function assertClose(actual, expected, tolerance) {
  assert.equal(actual.length, expected.length);
  expected.forEach((value, i) =>
    assert.ok(Math.abs(actual[i] - value) <= tolerance, `[${i}]: ${actual[i]} is not ${value}`)
  );
}
