import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as fc from "fast-check";
import { formatLocation, UserError } from "@perspec/diagnostics";
import { parseSpec, readSpec } from "./mod.ts";

const parse = (text) => parseSpec(text, "e.yaml");

async function saved(bytes) {
  const folder = mkdtempSync(join(tmpdir(), "perspec-"));
  try {
    writeFileSync(join(folder, "e.yaml"), bytes);
    return await readSpec(join(folder, "e.yaml"));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

Deno.test("scalars are YAML 1.2's, and keep how they were typed", () => {
  const spec = parse("tol: 1e-6\ncolumns: [no, on, 007, 2024-01-01, 1.0, True, null]\n007: y");
  assert.deepEqual(spec.value, {
    tol: 1e-6,
    columns: ["no", "on", 7, "2024-01-01", 1, true, null],
    "007": "y",
  });
  const typed = [2, 4, 5, 6].map((i) => spec.typed(["columns", i]));
  assert.deepEqual(typed, ["007", "1.0", "True", "null"]);
  assert.deepEqual(parse("%YAML 1.1\n---\na: no").value, { a: "no" });
});

Deno.test("a path is located at its value, its key, or the nearest that exists", () => {
  const { locate } = parse("a:\n  b: [x, yy]\n  c:\n");
  assert.deepEqual(locate(["a", "b", 1]), {
    file: "e.yaml",
    line: 2,
    column: 10,
    excerpt: { text: "  b: [x, yy]", length: 2 },
  });
  const places = [locate(["a", "b"], "key"), locate(["a", "c"]), locate(["a", "absent", 3])];
  assert.deepEqual(places.map(formatLocation), ["e.yaml:2:3", "e.yaml:3:3", "e.yaml:1:1"]);
});

Deno.test("JSON is read, tabs and all", () => {
  const value = { a: [1, { b: "é\n/" }], c: null };
  assert.deepEqual(parse(JSON.stringify(value, null, "\t")).value, value);
  assert.deepEqual(parse(JSON.stringify(value)).value, value);
});

Deno.test("no-break spaces indent and separate, and stay within names", () => {
  const { value } = parse("a:\n\u00a0\u00a0-\u00a0b:\u00a0c\u00a0d");
  assert.deepEqual(value, { a: [{ b: "c\u00a0d" }] });
});

Deno.test("a key given twice is a problem that does not stop the reading", () => {
  const { problems: [problem, ...others], value } = parse("a: 1\nb: 2\n'a': 3");
  assert.deepEqual([value, others], [{ a: 1, b: 2 }, []]);
  assert.equal(formatLocation(problem.location), "e.yaml:3:1");
  assert.match(problem.hint, /line 1/);
});

Deno.test("__proto__ is a key like any other", () => {
  const { value } = parse("__proto__: { polluted: true }");
  assert.deepEqual([Object.keys(value), value.polluted], [["__proto__"], undefined]);
});

Deno.test("aliases and merge keys repeat what an anchor names", () => {
  const { value } = parse("a: &a { x: 1, y: 2 }\nb: *a\nc: { y: 3, <<: *a }");
  assert.deepEqual([value.b, value.c], [{ x: 1, y: 2 }, { x: 1, y: 3 }]);
});

const levels = (count, wrap) =>
  Array.from({ length: count }, (_, i) => `k${i}: &k${i} ${i ? wrap(`*k${i - 1}`) : "x"}`).join(
    "\n",
  );

for (
  const [name, text, message] of [
    ["a tab", "a:\n\tb: 1", /^e.yaml:2:1: .*tabs/],
    ["an open bracket", "a: [1, 2\nb: 3", /^e.yaml:2:1: .*\]/],
    ["options without braces", "model: mlp: 3", /^e.yaml:1:8: [^]*\{ key: value \}/],
    ["a Windows path in double quotes", 'data: "C:\\data"', /^e.yaml:1:10: [^]*single quotes/],
    ["an unknown tag", "a: !!python/object x", /^e.yaml:1:4: .*tag/],
    ["a second document", "a: 1\n---\nb: 2", /^e.yaml:2:1: .*second/],
    ["an alias to itself", "a: &a [*a]", /^e.yaml:1:8: .*anchor/],
    ["a list as a key", "[a]: 1", /^e.yaml:1:1: A key/],
    ["deep brackets", "[".repeat(1e6), /^e.yaml:1:\d+: .*64 deep/],
    ["deep dashes", "- ".repeat(1e5), /64 deep/],
    ["depth by aliases", levels(100, (alias) => `[${alias}]`), /64 deep/],
    ["an alias explosion", levels(30, (alias) => `[${Array(9).fill(alias)}]`), /100,000 values/],
  ]
) {
  Deno.test(`rejects ${name}`, () =>
    assert.throws(() => parse(text), { name: "UserError", message }));
}

Deno.test("a file reads the same however it is saved", async () => {
  const text = "name: é\nnote: |\n  two\n  lines\nlabel: año\n";
  const utf16 = (string) => Buffer.from(string, "utf16le");
  const forms = [text, text.replaceAll("\n", "\r\n"), text.replaceAll("\n", "\r")].flatMap((
    one,
  ) => [
    ...[one, `\ufeff${one}`].flatMap((marked) => [marked, utf16(marked), utf16(marked).swap16()]),
    Buffer.from(one, "latin1"),
  ]);
  for (const bytes of forms) {
    const { value, locate } = await saved(bytes);
    assert.deepEqual(value, { name: "é", note: "two\nlines\n", label: "año" });
    assert.deepEqual([locate(["name"]).column, locate(["label"]).line], [7, 5]);
  }
});

Deno.test("a guessed encoding gives a warning with a word, and a stray byte an error", async () => {
  const { value, warnings } = await saved(
    Buffer.from("label: K\xfcndigung\nname: 5 \x80", "latin1"),
  );
  assert.deepEqual(value, { label: "Kündigung", name: "5 €" });
  assert.match(warnings[0].message, /windows-1252, which gives "Kündigung".*UTF-8/);
  assert.deepEqual((await saved("label: Kündigung")).warnings, []);
  const mixed = Buffer.concat([Buffer.from("name: año\nlabel: caf"), Buffer.of(0xe9)]);
  await assert.rejects(saved(mixed), /e.yaml:2:11: These bytes are not utf-8/);
});

Deno.test("rejects what is absent, too large or not text", async () => {
  await assert.rejects(
    readSpec("absent.yaml"),
    /absent.yaml: Cannot read the experiment: no such file/,
  );
  await assert.rejects(readSpec(tmpdir()), /folder/);
  await assert.rejects(saved("#".repeat(2 ** 21 + 1)), /2 MiB/);
  await assert.rejects(saved("PAR1\0\0\0"), /not a text file/);
});

Deno.test("any text gives a spec or a user error", async () => {
  const unit = fc.constantFrom(
    ..."[]{}:,-?&*!|>'\"#%\n\t a1",
    ": ",
    "- ",
    "<<",
    "&a ",
    "*a",
    "---",
  );
  await fc.assert(
    fc.property(fc.string({ unit, maxLength: 25 }), (text) => {
      try {
        assert.equal(parse(text).locate(["a", 0]).file, "e.yaml");
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
      }
    }),
    { seed: 1, numRuns: 3000 },
  );
});
