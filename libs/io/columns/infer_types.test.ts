import assert from "node:assert/strict";
import { errorOf, lines, read } from "../testing/read.ts";

const fileOf = (cells, delimiter = ";") =>
  `x${delimiter}y\n${lines(cells.length, (i) => `${cells[i]}${delimiter}${i % 2}`)}`;
const valuesOf = async (cells, options) =>
  (await read(fileOf(cells), options)).rows.map(([x]) => x);

const NUMBERS = [
  [["+1", "-.5", "2.", "1E-3", "-inf"], [1, -0.5, 2, 0.001, -Infinity]],
  [["5,2", "68,83", "-7"], [5.2, 68.83, -7]],
  [["1.234,5", "1.000", "2.000.000"], [1234.5, 1000, 2e6]],
  [["1,234.5", "1,000", "12,34,567"], [1234.5, 1000, 1234567]],
  [["1 234,5", "2\u00a0000", "3\u202f000", "−1,5"], [1234.5, 2000, 3000, -1.5]],
  [["1'234.5", "１２"], [1234.5, 12]],
  [["01", "02", "12"], [1, 2, 12]],
  [["1", "", " ", "NA", "n/a", "NaN", "null", "?"], [1, ...Array(7).fill(null)]],
  [["1", "None", "-", ".", "#N/A", "#DIV/0!", "#¡VALOR!", "\\N"], [1, ...Array(7).fill(null)]],
  [["TRUE", "false", "NA"], [true, false, null]],
];

for (const [cells, expected] of NUMBERS) {
  Deno.test(`the values of ${cells.join(" | ")}`, async () => {
    assert.deepEqual(await valuesOf(cells), expected);
  });
}

const TEXTS = [
  ["00123", "0123", "123"],
  ["01", "1"],
  ["9007199254740993", "9007199254740992"],
  ["0x1F", "31"],
  ["2024-01-31", "31/01/2024", "1.12.2017", "18.00.00", "12:30"],
  ["None", "Stone", "-"],
  ["None"],
  ["yes", "no"],
  ["1,5", "2.5"],
];

for (const cells of TEXTS) {
  Deno.test(`${cells.join(" | ")} stay text`, async () => {
    assert.deepEqual(await valuesOf(cells), cells);
  });
}

Deno.test("a type is settled by all the rows, however late the telling one", async () => {
  const many = (cell) => Array(300_000).fill(cell);
  const ends = async (cells) => (await valuesOf(cells)).filter((_, i) => i % 300_000 === 0);
  assert.deepEqual(await ends([...many("1.50"), "12kg"]), ["1.50", "12kg"]);
  assert.deepEqual(await ends([...many("1.500"), "2,5"]), [1500, 2.5]);
  assert.deepEqual(await ends([...many("7"), "1e300"]), [7, 1e300]);
});

Deno.test("1,234 alone is ambiguous, and decimal settles it", async () => {
  assert.match(await errorOf(fileOf(["1,234"])), /:2:1: "1,234" .* 1234 or 1.234[^]*decimal/);
  assert.deepEqual(await valuesOf(["1,234"], { decimal: "," }), [1.234]);
  assert.deepEqual(await valuesOf(["1,234"], { decimal: "." }), [1234]);
  assert.match((await read(fileOf(['"1,234"'], ","))).said, /ambiguous-number.*read as 1234/);
  assert.match((await read(fileOf(["1.234"]))).said, /ambiguous-number.*read as 1.234/);
  assert.deepEqual((await read("x;z\n1,234;0,5\n")).rows, [[1.234, 0.5]]);
});

Deno.test("a point that first comes late in the file is as doubtful as an early one", async () => {
  const whole = Array(20_000).fill("7");
  for (const delimiter of [";", "\t", "|"]) {
    const { said } = await read(fileOf([...whole, "1.234"], delimiter));
    assert.match(said, /ambiguous-number.*:20002:1: "1.234"/);
    const settled = await read(`${fileOf(whole, delimiter)}1.200${delimiter}0,5\n`);
    assert.deepEqual(settled.rows.at(-1), [1200, 0.5]);
    const plain = await read(fileOf([...whole, "1.25"], delimiter));
    assert.deepEqual([plain.rows.at(-1)[0], plain.warnings], [1.25, []]);
  }
});

Deno.test("columns with different decimal marks get a warning", async () => {
  const { rows, said } = await read("a;b\n1,5;2.5\n");
  assert.deepEqual(rows, [[1.5, 2.5]]);
  assert.match(said, /mixed-decimals/);
});

Deno.test("missing replaces the markers, everywhere or by column", async () => {
  const text = "x,country\n1.5,US\nNA,NA\n?,DE\n";
  assert.deepEqual((await read(text)).rows, [[1.5, "US"], [null, null], [null, "DE"]]);
  for (const options of [{ missing: { country: [] } }, { types: { country: "text" } }]) {
    assert.deepEqual((await read(text, options)).rows[1], [null, "NA"]);
  }
  assert.deepEqual(await valuesOf(["1,5", "-200", "-200,0"], { missing: [-200] }), [
    1.5,
    null,
    null,
  ]);
});

Deno.test("types declares a column, and a cell that does not fit is shown", async () => {
  assert.deepEqual(await valuesOf(["007"], { types: { x: "number" } }), [7]);
  assert.deepEqual(await valuesOf(["1.0"], { types: { x: "text" } }), ["1.0"]);
  assert.deepEqual(await valuesOf(["yes", "0"], { types: { x: "boolean" } }), [true, false]);
  assert.match(await errorOf(fileOf([1, "12kg"]), { types: { x: "number" } }), /:3:1: "12kg"/);
  assert.match(await errorOf("age\n1\n", { types: { agee: "text" } }), /"agee"[^]*"age"/);
});

Deno.test("new rows take the types of the training data", async () => {
  const { schema: like } = await read("zip,x,country\n007,1,NA\n", { missing: { country: [] } });
  assert.deepEqual((await read("country,zip,x\nNA,123,05\n", { like })).rows, [["NA", "123", 5]]);
  assert.match(await errorOf("zip,x\n1,big\n", { like }), /:2:3: "big" .* as in the training data/);
});

Deno.test("likely mistakes get a warning with their location", async () => {
  const said = async (cells) => (await read(fileOf(cells))).said;
  assert.match(await said(["Yes", "no", "yes"]), /similar-categories.*"Yes" and "yes"/);
  assert.match(await said(["é", "e\u0301"]), /similar-categories/);
  assert.match(await said(["Ann", "Jo", "Total"]), /total-row: .*:4:1/);
  for (const odd of ["12kg", "5 %", "(3)", "12 kg"]) {
    assert.match(await said([1, odd, 3]), /not-a-number: .*:3:1/, odd);
  }
  assert.match(await said(["$1", "$2", "€3"]), /not-a-number/);
  assert.equal(await said(["2", "4", "more", "most"]), "");
});

Deno.test("a list of missing markers that lacks NA gets a warning", async () => {
  const text = `a,b\n${lines(30, (i) => `${i % 9 ? i : -999},${i % 10 ? i * 3.5 : "NA"}`)}`;
  const { warnings } = await read(text, { missing: [-999] });
  assert.deepEqual(warnings.map(({ code }) => code), ["unlisted-marker"]);
  const { schema: [, { name, type, missing }] } = await read(text, { missing: [-999, "NA"] });
  assert.deepEqual([name, type, missing], ["b", "number", 3]);
});

Deno.test("two spellings of one numeric label get a warning", async () => {
  const text = `x,y\n${lines(9, (i) => `${i},${["1.1", "1.10", "1.2"][i % 3]}`)}`;
  assert.match((await read(text, { label: "y" })).said, /merged-labels: .*1\.10.*types/);
});

Deno.test("NA is missing, unless it is kept as a country", async () => {
  const text = "x,country\n1.5,US\nNA,NA\n?,DE\n";
  assert.deepEqual(
    (await read(text)).schema.map(({ name, type, missing }) => [name, type, missing]),
    [
      ["x", "number", 2],
      ["country", "text", 1],
    ],
  );
  const { rows } = await read(text, { missing: { country: [] } });
  assert.deepEqual(rows, [[1.5, "US"], [null, "NA"], [null, "DE"]]);
});

Deno.test("codes stay distinct, and a byte-order mark hides no name", async () => {
  const codes = [
    ["00123", "9007199254740993", "0x1F"],
    ["0123", "9007199254740992", "31"],
    ["123", "1", "1"],
  ];
  const { names, rows } = await read(`\ufeff"zip",id,hex\n${codes.join("\n")}`);
  assert.deepEqual([names[0], rows], ["zip", codes]);
});

Deno.test("decimal commas are read, and a file of one row with 1,234 is ambiguous", async () => {
  assert.deepEqual((await read("x;y\n5,2;0\n68,83;1\n")).rows, [[5.2, 0], [68.83, 1]]);
  assert.match(await errorOf("x;y\n1,234;0\n"), /data:2:1: .*ambiguous[^]*decimal/);
  assert.deepEqual((await read("x;y\n1,234;0\n", { decimal: "," })).rows, [[1.234, 0]]);
});

Deno.test("a fraction among long ids makes them numbers, with a warning if digits are lost", async () => {
  const { said } = await read(fileOf(["9007199254740994", "9007199254740993", "1.0"]));
  assert.match(said, /rounded-digits: .*because of "1.0", so "9007199254740993" loses/);
  const doubles = [2n ** 70n, "123456789012345680000", "-9007199254740994", "0.5"];
  assert.equal((await read(fileOf(doubles))).said, "");
});
