import assert from "node:assert/strict";
import { errorOf, lines, read } from "../testing/read.ts";

const HEADER = "a,b,y\n";
const BODY = lines(6, (i) => `${i},${i / 2},c${i % 2}`);
const ROWS = Array.from({ length: 6 }, (_, i) => [i, i / 2, `c${i % 2}`]);
const [TOP, BOTTOM] = [BODY.slice(0, 23), BODY.slice(23)];

const SKIPPED = [
  [`Survey 2024\n${HEADER}${BODY}`, /1 title line \(line 1\)/],
  [`Survey 2024,,\n,,\n${HEADER}${BODY}`, /1 title line/],
  [`"Source","WDI"\n\n"Updated","2024"\n\n${HEADER}${BODY}`, /2 title lines \(lines 1, 3\)/],
  [`X1,X2,Y\n${HEADER}${BODY}`, /1 title line/],
  [`# made, by us\n# v2\n${HEADER}${TOP}#9,9,c0\n${BOTTOM}`, /3 comment lines \(lines 1, 2, 7\)/],
  [`${HEADER}${TOP}# half way\n${BOTTOM}`, /1 comment line \(line 5\)/],
  [`\n${HEADER}${TOP}\n  \n,,\n${BOTTOM}\n\n`, /3 blank lines \(lines 6, 7, 8\)/],
  [`North\n${HEADER}${TOP}\nSouth\n${HEADER}${BOTTOM}`, /2 title lines[^]*repeated header/],
  [`${HEADER}${TOP}South region,,\n${HEADER}${BOTTOM}`, /1 note line \(line 5\)/],
  [`${HEADER}${TOP}\ufeff"a",b,y\n${BOTTOM}`, /1 repeated header \(line 5\)/],
  [`${HEADER}s,m/s,\n${BODY}`, /1 second header line \(line 2\)/],
  [`${HEADER}-,$,-\n${BODY}`, /1 second header line/],
  [`${HEADER}---,---,---\n${BODY}`, /1 second header line/],
  [`${HEADER}${BODY}\nConfidential\n`, /1 closing note \(line 9\)/],
  [`${HEADER}${BODY}(6 rows)\n`, /1 closing note/],
  [`${HEADER}${BODY},,\nSource: INE,,\n`, /1 note line \(line 9\)/],
];

for (const [text, note] of SKIPPED) {
  const around = text.replace(BODY, "…").replace(TOP, "…").replace(BOTTOM, "…");
  Deno.test(`what is no data is skipped, and said: ${JSON.stringify(around)}`, async () => {
    const { names, rows, said } = await read(text);
    assert.deepEqual([names, rows], [["a", "b", "y"], ROWS]);
    assert.match(said, note);
  });
}

Deno.test("rows that only look odd are kept", async () => {
  for (const row of ["12kg,,", "7,,", "NA,NA,c0", "unknown,unknown,c0", "#1,2,c0"]) {
    assert.equal((await read(`${HEADER}${row}\n${BODY}`)).rows.length, 7, row);
  }
  assert.equal((await read(`${HEADER}s,m/s,\n${BODY}`, { skipRows: 0 })).rows.length, 7);
  assert.equal((await read("name,a,b\nAnn Lee,,\nJo,1,2\n")).rows.length, 2);
});

Deno.test("a file without a header keeps its first row, and says so", async () => {
  const bodies = [
    BODY,
    lines(6, (i) => `${"pe"[i % 2]},${"xbs"[i % 3]},t`),
    lines(6, (i) => `${["ham", "spam"][i % 2]}\tcall me at ${i}`),
    lines(6, (i) => `${i},5;${i},25`),
  ];
  for (const body of bodies) {
    const { names, rows, said } = await read(body);
    assert.deepEqual([names[1], rows.length], ["_c1", 6]);
    assert.match(said, /Line 1 is read as data/);
  }
  assert.deepEqual((await read(`|1x3 Cross validator\n${BODY}`)).rows, ROWS);
});

Deno.test("unusual headers are found", async () => {
  const headers = [
    "0,1,2",
    "name,2020,2021",
    "#,a,b",
    "# of rooms,a,b",
    "__proto__,constructor,a.b",
  ];
  for (const header of headers) {
    const { names } = await read(`${header}\n${lines(6, (i) => `${i}.5,1.5,2.5`)}`);
    assert.deepEqual(names, header.split(","));
  }
  assert.deepEqual((await read("p,q\na,b\np,q\nc,d\n")).rows, [["a", "b"], ["c", "d"]]);
});

Deno.test("empty and repeated names become distinct", async () => {
  const { names, said } = await read(",a,a,a_2\n0,1,2,3\n");
  assert.deepEqual(names, ["_c0", "a", "a_3", "a_2"]);
  assert.match(said, /Renamed .*"a_3"/);
});

Deno.test("R's row names are a column", async () => {
  for (const gap of [" ", "\t", ","]) {
    const text = `"x"${gap}"y"\n${lines(5, (i) => [`"r${i}"`, i, '"u"'].join(gap))}`;
    const { names, rows } = await read(text);
    assert.deepEqual([names, rows[2]], [["_c0", "x", "y"], ["r2", 2, "u"]]);
  }
  assert.match(await errorOf(`id,price\n${lines(5, (i) => `${i},2,5`)}`), /:2:5: .*3 cells/);
});

Deno.test("header, names and skipRows overrule what is detected", async () => {
  assert.deepEqual((await read("1,2\n3,4\n", { header: true })).names, ["1", "2"]);
  assert.equal((await read("a,b\nc,d\n", { header: false })).rows.length, 2);
  for (const text of [BODY, HEADER + BODY]) {
    const { names, rows } = await read(text, { names: ["p", "q", "r"] });
    assert.deepEqual([names, rows], [["p", "q", "r"], ROWS]);
  }
  assert.deepEqual((await read(`7,7,7\n"\n${HEADER}${BODY}`, { skipRows: 2 })).rows, ROWS);
  assert.match(await errorOf(BODY, { names: ["p"] }), /1 name, but line 1 has 3 cells/);
});

Deno.test("a ragged row names its line, counting the breaks within cells", async () => {
  const start = 'a,b,y\r\n1,"x\r\ny",0\r\n';
  assert.match(await errorOf(`${start}2,z\r\n`), /:4:4: This row has 2 cells[^]*ragged: pad/);
  assert.match(await errorOf(`${start}2,z,1,9\r\n`), /:4:7: This row has 4 cells/);
  assert.match(await errorOf(`${HEADER}${TOP}South region\n${BOTTOM}`), /:5:\d+: .*1 cell/);
  assert.match(await errorOf(`${HEADER}${BODY}6`), /:8:2: .*1 cell/);
  assert.deepEqual((await read(`${start}2,z\n`, { ragged: "pad" })).rows[1], [2, "z", null]);
  const skipped = await read(`${start}2,z\n`, { ragged: "skip" });
  assert.equal(skipped.rows.length, 1);
  assert.match(skipped.said, /1 ragged row \(line 4\)/);
});

Deno.test("a file without rows is rejected", async () => {
  assert.match(await errorOf(""), /The file is empty/);
  assert.match(await errorOf(HEADER), /no rows[^]*header: false/);
});

Deno.test("a header that does not name the first column", async () => {
  const { rows } = await read("width,height\nSKY,1.5,2\nSKY,1.7,3\nGRASS,4.1,9\nGRASS,4.4,8\n");
  assert.deepEqual([rows.length, rows[0]], [4, ["SKY", 1.5, 2]]);
});
