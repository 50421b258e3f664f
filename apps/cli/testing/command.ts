import assert from "node:assert/strict";
import { join } from "node:path";
import { ROOT, ScratchFolder } from "@perspec/api/testing";

export { assertClose, csvOf, csvRows, dataset, golden, ROOT, spec } from "@perspec/api/testing";

/** A folder outside the repository, in which the real command is run. */
export class Folder extends ScratchFolder {
  /** A folder that starts as a copy of one in tests/testdata. */
  static copyOf(name) {
    return new Folder().copyFrom(join(ROOT, "apps/cli/tests/testdata", name));
  }

  /** What the commands find on standard input. */
  input = "";

  /** Variables that the commands get besides those of this process. */
  env = {};

  /** A program and its arguments, through which the commands are started. */
  launcher = [];

  /** Starts `deno task perspec` as a user in this folder would. */
  spawn(...args) {
    const [program, ...before] = [...this.launcher, Deno.execPath()];
    return new Deno.Command(program, {
      args: [...before, "task", "--quiet", "--config", join(ROOT, "deno.json"), "perspec", ...args],
      cwd: this.path,
      env: { INIT_CWD: this.path, COLUMNS: "", ...this.env },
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
}
