/** Helpers for the tests of any library, which import them as `@perspec/api/testing`. */
import assert from "node:assert/strict";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "yaml";

export { scoreFile } from "./score_file.ts";

export const ROOT = fileURLToPath(new URL("../../../", import.meta.url));

export const spec = (name) => join(ROOT, "specs", `${name}.yaml`);
export const dataset = (name) => join(ROOT, "datasets", name);
export const golden = (name) =>
  JSON.parse(readFileSync(join(ROOT, "testdata/goldens", `${name}.json`), "utf8"));

/** The paths of the YAML experiments in specs/. */
export function yamlSpecs() {
  return readdirSync(join(ROOT, "specs"), { recursive: true })
    .filter((name) => name.endsWith(".yaml")).sort().map((name) => join(ROOT, "specs", name));
}

/** A YAML experiment as an object that a test can vary, with the paths of its data made absolute. */
export function readExperiment(path) {
  const experiment = parse(readFileSync(path, "utf8"));
  const { data, evaluate } = experiment;
  if (typeof data === "string") experiment.data = resolve(dirname(path), data);
  if (typeof data.path === "string") data.path = resolve(dirname(path), data.path);
  if (evaluate?.testFile) evaluate.testFile = resolve(dirname(path), evaluate.testFile);
  return experiment;
}

/** A temporary folder outside the repository, for `using`. */
export class ScratchFolder {
  path = mkdtempSync(join(tmpdir(), "perspec-"));

  constructor(files = {}) {
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  /** Copies in the contents of another folder. */
  copyFrom(source) {
    cpSync(source, this.path, { recursive: true });
    return this;
  }

  /** The absolute path of a file in the folder. */
  file(name) {
    return join(this.path, name);
  }

  write(name, content) {
    mkdirSync(dirname(this.file(name)), { recursive: true });
    writeFileSync(this.file(name), content);
    return this.file(name);
  }

  read(name) {
    return readFileSync(this.file(name), "utf8");
  }

  list(name = ".") {
    return readdirSync(this.file(name)).sort();
  }

  [Symbol.dispose]() {
    rmSync(this.path, { recursive: true });
  }
}

export const scratch = (files) => new ScratchFolder(files);

/** The message of the `UserError` that a promise must reject with: each problem, place and hint. */
export async function userError(promise) {
  const error = await promise.then(() => assert.fail("There was no error"), (error) => error);
  if (error?.name !== "UserError") throw error;
  return error.message;
}

/** CSV text with a header and a line for each row number. */
export function csvOf(header, count, row) {
  return [header, ...Array.from({ length: count }, (_, i) => row(i)), ""].join("\n");
}

/** The rows of a CSV without quotes, as objects. */
export function csvRows(text) {
  const [names, ...rows] = text.trimEnd().split("\n").map((line) => line.split(","));
  return rows.map((cells) => Object.fromEntries(names.map((name, i) => [name, cells[i]])));
}

export function assertClose(actual, expected, tolerance) {
  assert.equal(actual.length, expected.length);
  expected.forEach((value, i) =>
    assert.ok(Math.abs(actual[i] - value) <= tolerance, `[${i}]: ${actual[i]} is not ${value}`)
  );
}
