import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { errorOf, lines, read } from "../testing/read.ts";

const NAMES = ["age", "job", "y"];
const ROWS = [[58, "blue collar", "no"], [4.5, "admin.", "yes"]];
const PLAIN = "age,job,y\n58,blue collar,no\n4.5,admin.,yes\n";

const SAME_TABLE = {
  commas: PLAIN,
  semicolons: PLAIN.replaceAll(",", ";"),
  tabs: PLAIN.replaceAll(",", "\t"),
  bars: PLAIN.replaceAll(",", "|"),
  "a comma and a space": PLAIN.replaceAll(",", ", "),
  "full-width commas": PLAIN.replaceAll(",", "，"),
  CRLF: PLAIN.replaceAll("\n", "\r\n"),
  CR: PLAIN.replaceAll("\n", "\r"),
  "CR twice, as Python on Windows writes it": PLAIN.replaceAll("\n", "\r\r\n"),
  "no last line break": PLAIN.trimEnd(),
  "the end-of-file mark of DOS": `${PLAIN}\x1a`,
  "quotes everywhere": PLAIN.replace(/[^,\n]+/g, '"$&"'),
  apostrophes: PLAIN.replace(/[^,\n]+/g, "'$&'"),
  "padded cells and names": PLAIN.replace(/[^,\n]+/g, "  $&\t"),
  "padding around quotes": PLAIN.replace(/[^,\n]+/g, ' "$&" '),
  "a sep= line": `sep=;\r\n${PLAIN.replaceAll(",", ";")}`,
  "a sep= line with an unusual sign": `sep=^\n${PLAIN.replaceAll(",", "^")}`,
  "trailing separators": PLAIN.replaceAll("\n", ",,\n"),
  "a trailing separator in the header": PLAIN.replace("\n", ",\n"),
  "trailing separators in the rows": PLAIN.replace(/(no|yes)\n/g, "$1,\n"),
  "whole lines in quotes": '"age;""job"";""y"""\n"58;""blue collar"";no"\n"4.5;""admin."";yes"\n',
  "a byte-order mark before a quoted name": `\ufeff${PLAIN.replace("age", '"age"')}`,
  "two byte-order marks": `\ufeff\ufeff${PLAIN.replace("age", '"age"')}`,
  "spaces and quotes": 'age job y\n58 "blue collar" no\n4.5 admin. yes\n',
  "lined-up spaces and tabs": ' age  job\ty\n  58  "blue collar"\tno\n 4.5\tadmin.  \t yes \n',
  "tabs that are doubled here and there":
    'age\tjob\ty\n58\t"blue collar"\tno\n4.5\tadmin.\t\tyes\n',
};

for (const [how, text] of Object.entries(SAME_TABLE)) {
  Deno.test(`the same table with ${how}`, async () => {
    const { names, rows } = await read(text);
    assert.deepEqual([names, rows], [NAMES, ROWS]);
  });
}

Deno.test("every case of csv-spectrum", async () => {
  const root = dirname(createRequire(import.meta.url).resolve("csv-spectrum/package.json"));
  // That case's expected phone number is not the one in its file.
  const files = readdirSync(join(root, "csvs")).filter((file) => !file.startsWith("location_"));
  assert.equal(files.length, 11);
  for (const file of files) {
    const expected = JSON.parse(readFileSync(join(root, "json", file.replace(/csv$/, "json"))));
    const { names, rows } = await read(readFileSync(join(root, "csvs", file)));
    const objects = rows.map((row) =>
      Object.fromEntries(row.map((c, i) => [names[i], `${c ?? ""}`]))
    );
    assert.deepEqual(objects, expected, file);
  }
});

Deno.test("other delimiters within cells do not mislead", async () => {
  for (const tags of ["a|b|c", "a;b;c", "a b c"]) {
    const { rows } = await read(`id,tags\n${lines(20, (i) => `${i},${tags}`)}`);
    assert.deepEqual(rows[3], [3, tags]);
  }
  const { rows } = await read("name,y\n'tis,1\nrock 'n' roll,0\n'80s',1\n");
  assert.deepEqual(rows.map(([name]) => name), ["'tis", "rock 'n' roll", "'80s'"]);
});

Deno.test("codes between spaces are columns, and a column of names is not", async () => {
  const { rows } = await read(lines(20, (i) => `A1${i % 4} ${6 + i} A34 A43 A65 A75 1`));
  assert.deepEqual(rows[0], ["A10", 6, "A34", "A43", "A65", "A75", 1]);
  const one = await read("full name\nAnn Lee\nJo Roy\n");
  assert.deepEqual(one.rows, [["Ann Lee"], ["Jo Roy"]]);
  assert.match(one.said, /no delimiter/);
  for (const cells of [["Room 25", "54 Bob", "4 Room"], ["Bob 5", "Main St 19", "Ann 32"]]) {
    assert.deepEqual((await read(`name\n${cells.join("\n")}\n`)).rows.flat(), cells);
  }
  const gaps = await read("a b c\nx NA 1\n  \ny 2 NA\nz 3 4\n");
  assert.deepEqual(gaps.names, ["a", "b", "c"]);
});

for (const before of [2, 5000]) {
  Deno.test(`a backslash before a quote, as Spark writes it, after ${before} rows`, async () => {
    const text = `a,b\n${lines(before, (i) => `${i},x`)}1,"say \\"hi\\", ok"\n`;
    const { rows, detected } = await read(text);
    assert.deepEqual([rows.at(-1), detected.escape], [[1, 'say "hi", ok'], "\\"]);
    assert.match(await errorOf(text, { escape: '"' }), /Text follows this closing quote/);
  });

  Deno.test(`quotes as plain text between tabs, after ${before} rows`, async () => {
    const { rows } = await read(`y\ttext\n${lines(before, () => "0\thello")}1\t"Free" entry\n`);
    assert.deepEqual([rows.length, rows.at(-1)], [before + 1, [1, '"Free" entry']]);
  });
}

Deno.test("quotes that do not pair up are rejected at their location", async () => {
  assert.match(await errorOf('a,b\n1,2\n3,"x\n4,5\n'), /:3:3: This quote is never closed/);
  assert.match(await errorOf('a,b\n1,"x"y\n'), /:2:5: Text follows[^]*quote: ""/);
  assert.deepEqual((await read('a,b\n1,"x"y\n', { quote: "" })).rows, [[1, '"x"y']]);
});

Deno.test("two stray quotes that swallow rows get a warning, and prose does not", async () => {
  const { said } = await read('y,size,n\n0,a,1\n1,"big,2\n0,b,3\n1,6",4\n');
  assert.match(said, /stray-quote: .*:3:1: .*quote: ""/);
  assert.equal((await read('y,n,text\n0,1,"a\nb"\n1,2,"c\nd, e, f"\n0,3,"g\n\nh"\n')).said, "");
});
