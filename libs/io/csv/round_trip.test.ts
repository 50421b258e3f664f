import assert from "node:assert/strict";
import * as fc from "fast-check";
import { fileOf, rowsOf } from "../testing/read.ts";
import { encoded } from "../testing/write.ts";
import { csv } from "./csv.ts";

const LETTERS = { "windows-1252": ["é", "ñ"], gbk: ["管理", "技术"] };
const SIGNS = [..."ab1,;|\t \"'\\#", "\n", "\r\n", "\r"];

const dialects = fc.record({
  delimiter: fc.constantFrom(",", ";", "\t", "|", ", "),
  newline: fc.constantFrom("\n", "\r\n", "\r"),
  encoding: fc.constantFrom("utf-8", "utf-16le", "utf-16be", "windows-1252", "gbk"),
  decimal: fc.constantFrom(".", ","),
  gap: fc.constantFrom("", "NA", "?"),
  above: fc.constantFrom("", "", "A title\n", "# A comment\n", "\n"),
  marked: fc.boolean(),
  quoteAll: fc.boolean(),
  trailing: fc.boolean(),
  lastBreak: fc.boolean(),
});

/** The first column is never missing, because a row of nothing is a blank line. */
function tables({ encoding }) {
  const pieces = fc.constantFrom(
    ...SIGNS,
    ...(LETTERS[encoding] ?? ["é", "男", "😀"]).map((l) => `${l}x`),
  );
  const kinds = [
    fc.string({ unit: pieces, maxLength: 6 }).map((text) => `w${text}`),
    fc.integer(),
    fc.integer({ min: -9999, max: 9999 }).map((n) => n / 100),
    fc.double({ noNaN: true, noDefaultInfinity: true, min: 1e-9, max: 0.99 }),
    fc.boolean(),
  ];
  return fc.array(fc.constantFrom(...kinds), { minLength: 1, maxLength: 5 }).chain((columns) =>
    fc.array(fc.tuple(fc.nat(), ...columns.map((kind) => fc.option(kind))), {
      minLength: 1,
      maxLength: 30,
    })
  );
}

function written(rows, dialect) {
  const { delimiter, newline, encoding, decimal, gap, above, marked, quoteAll } = dialect;
  const cellOf = (value) => {
    const text = typeof value === "number" ? `${value}`.replace(".", decimal) : `${value ?? gap}`;
    const enclosed = quoteAll || text.includes(delimiter[0]) || /["\r\n]|\s$/.test(text);
    return enclosed ? `"${text.replaceAll('"', '""')}"` : text;
  };
  const lines = rows.map((row) =>
    row.map(cellOf).join(delimiter) + (dialect.trailing ? delimiter : "")
  );
  const mark = marked && encoding.startsWith("utf") ? "\ufeff" : "";
  const end = dialect.lastBreak ? newline : "";
  return encoded(mark + above.replace("\n", newline) + lines.join(newline) + end, encoding);
}

Deno.test("any table, in any dialect, cut anywhere, reads back equal", async () => {
  const cases = dialects.chain((dialect) => fc.tuple(fc.constant(dialect), tables(dialect)));
  const cuts = fc.array(fc.integer({ min: 1, max: 80 }), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(cases, cuts, async ([dialect, rows], sizes) => {
      const names = rows[0].map((_, i) => `name ${"abcdef"[i]}`);
      const file = fileOf(written([names, ...rows], dialect), sizes);
      // One or two accents are too few to guess a legacy encoding from.
      const { encoding } = dialect;
      const options = csv.options.parse(encoding.startsWith("utf") ? {} : { encoding });
      const { table, schema } = await csv.read(file, options, {});
      assert.deepEqual([[...table.names], rowsOf(table)], [names, rows]);
      const batches = await Array.fromAsync(csv.stream(file, options, { like: schema }));
      assert.deepEqual(batches.flatMap((batch) => rowsOf(batch.table)), rows);
    }),
    { seed: 1, numRuns: 500 },
  );
});
