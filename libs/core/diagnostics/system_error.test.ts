import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describeSystemError, isMissingPath, systemErrorCode } from "./system_error.ts";

function readError(path) {
  try {
    readFileSync(path);
  } catch (error) {
    return error;
  }
  assert.fail(`${path} was read`);
}

const absent = join(import.meta.dirname, "absent");
const belowFile = join(import.meta.filename, "child");

Deno.test("a failed system call is described without its code or path", () => {
  const describe = (path) => describeSystemError(readError(path));
  assert.equal(describe(absent), "no such file or folder");
  assert.equal(describe(import.meta.dirname), "it is a folder");
  assert.equal(describe(belowFile), "a part of the path is a file, not a folder");
  assert.equal(describe("x".repeat(300)), "the name is too long");
});

Deno.test("a path is missing if it or one of its folders does not exist", () => {
  const paths = [absent, belowFile, import.meta.dirname];
  assert.deepEqual(paths.map((path) => isMissingPath(readError(path))), [true, true, false]);
});

Deno.test("Deno's refusal reads like the system's", { permissions: { read: false } }, () => {
  const error = readError(import.meta.filename);
  assert.equal(systemErrorCode(error), "EACCES");
  assert.equal(describeSystemError(error), "permission is denied");
});

Deno.test("any other error keeps its message", () => {
  assert.equal(describeSystemError(Object.assign(new Error("odd"), { code: "EODD" })), "odd");
  assert.equal(describeSystemError("thrown text"), "thrown text");
  assert.equal(describeSystemError(null), "null");
});
