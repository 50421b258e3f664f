import assert from "node:assert/strict";
import { numberColumn, textColumn } from "@perspec/table";
import { columnUse } from "./column_use.ts";
import { columnNotes } from "./notes.ts";

const ROWS = 120;
const two = (value) => String(value).padStart(2, "0");

function useOf(cell, name = "x", hints = {}) {
  const cells = Array.from({ length: ROWS }, (_, i) => cell(i));
  const column = typeof cells[1] === "number" ? numberColumn(cells) : textColumn(cells);
  return columnUse(name, column, ROWS, hints);
}

Deno.test("a number's unit and decimal mark are found, despite some bad cells", () => {
  const cases = [
    [(i) => `${50 + i / 2} bhp`, ["bhp"]],
    [(i) => `${(900 + 7 * i).toLocaleString("en")} CC`, ["CC"]],
    [(i) => `${(900 + 7 * i).toLocaleString("de")} km`, ["km"], ","],
    [(i) => `${(900.5 + 7 * i).toLocaleString("fr")} €`, ["€"], ","],
    [(i) => `$${(900 + 7 * i).toLocaleString("en")}`, ["$"]],
    [(i) => `Rs. ${i}`, ["Rs."]],
    [(i) => `Ksh ${i}.50`, ["Ksh"]],
    [(i) => `ca. ${i} m²`, ["ca.m²"]],
    [(i) => (900.5 + 7 * i).toLocaleString("he", { style: "currency", currency: "ILS" }), ["₪"]],
    [(i) => `${(900.5 + 7 * i).toLocaleString("ar-EG")} كغم`, ["كغم"]],
    [(i) => i % 30 ? `${1 + i % 30} rooms` : "1 room", { rooms: 1, room: 1 }],
    [(i) => i < 9 ? "<9" : `${i}`, { "": 1, "<": 1 }],
    [(i) => `${i % 4 ? "" : "~"}${i} km`, { km: 1, "~km": 1 }],
    [(i) => `${i}%`, { "%": 0.01 }],
    [(i) => ` ${12 * (1 + i % 5)} months`, ["months"]],
    [(i) => `${40 + i} m2`, ["m2"]],
    [(i) => `${4 + i / 4} l/100km`, ["l/100km"]],
    [(i) => `${i}${i % 30 ? "kg" : ""}`, { kg: 1, "": 1 }],
    [(i) => `${i} ${i % 3 ? "kg" : "g"}`, { kg: 1000, g: 1 }],
    [(i) => `${1 + i % 9}h${i % 7 ? ` ${i % 60}m` : ""}`, { h: 60, m: 1 }],
    [(i) => `${4 + i % 3}'${i % 11}"`, { "'": 12, '"': 1 }],
    [(i) => `$${i}${i % 3 ? "K" : "M"}`, { $K: 1, $M: 1000 }],
    [(i) => `${i} ${i % 3 ? "kmpl" : "km/kg"}`, ["kmpl", "km/kg"]],
    [(i) => `${i} ${i % 3 ? "MW" : "mW"}`, ["MW", "mW"]],
    [(i) => i % 3 ? `$${i}` : `${i} €`, ["$", "€"]],
    [(i) => `${100 + i}/${60 + i % 30}`, ["/", ""]],
    [(i) => `${i}x${60 + i % 30}x${i % 7} cm`, ["x", "x", "cm"]],
    [(i) => `${i}:${two(i % 60)}:07`, { h: 3600, m: 60, s: 1 }],
    [(i) => `${i} days 04:${two(i % 60)}:00`, { days: 86_400, h: 3600, m: 60, s: 1 }],
    [(i) => `PT${i}H${i % 60}M`, { H: 60, M: 1 }],
    [(i) => `${i / 25} out of 5 stars`, ["out of 5 stars"]],
    [(i) => `${i},5`, [""], ","],
  ];
  for (const [cell, units, decimal = "."] of cases) {
    const { quantity } = useOf((i) => i % 41 === 40 ? ["n.d.", "ask"][i % 2] : cell(i));
    assert.deepEqual([quantity?.units, quantity?.decimal], [units, decimal], cell(1));
  }
});

Deno.test("mixed units get a note", () => {
  for (const other of ["lb", "sacks"]) {
    const [{ message }] = columnNotes(useOf((i) => `${i} ${i % 3 ? "kg" : other}`));
    assert.match(message, new RegExp(`units differ \\("kg", "${other}"\\)`));
  }
});

Deno.test("codes with digits are no numbers and no dates", () => {
  const codes = [
    (i) => `C${1000 + i}`,
    (i) => `${1 + i % 30}${"ABCDEF"[i % 7 % 6]}`,
    (i) => `${1000 + i}-${"XYZ"[i % 3]}`,
    (i) => ["1st", "2nd", "3rd"][i % 3],
    (i) => `1${i % 4}:30:00`,
    (i) => `Room ${100 + i}`,
    (i) => `Flat ${i}B`,
    (i) => `v1.${i}`,
    (i) => `555-${1000 + i}`,
    (i) => `${i}@mail.example`,
    (i) => (2654435761 * (i + 1) % 2 ** 32).toString(16),
    (i) => `0${1000 + i}`,
    (i) => `${i} ${["High", "Mill", "Park"][i % 3]} Street, Springfield North`,
    (i) => ["< 1 year", "10+ years", "10+ years", `${2 + i % 7} years`][i % 4],
  ];
  for (const cell of codes) assert.doesNotMatch(useOf(cell).kind, /quantity|date/, cell(1));
});

Deno.test("a declared type is kept", () => {
  const declared = (cell, name) => useOf(cell, name, { isDeclared: true }).kind;
  const day = (i) => 20210101 + 100 * (i % 4) + i % 7;
  assert.deepEqual([useOf(day).kind, declared(day)], ["date", "number"]);
  assert.equal(declared((i) => String(day(i))), "fewCategories");
  assert.equal(declared((i) => `$${i % 100}`), "manyCategories");
  const postcode = (i) => 10_000 + 37 * (i % 30);
  assert.equal(useOf(postcode, "ZipCode").kind, "manyCategories");
  assert.equal(declared(postcode, "ZipCode"), "number");
});

Deno.test("births lie in the past and expiries in the future, in any year", () => {
  const now = new Date().getUTCFullYear();
  const cases = [["dob", now - 96, now - 80], ["x", now - 96, now - 16], ["x", now + 1, now + 9]];
  for (const [name, first, last] of cases) {
    const cell = (i) =>
      `${1 + i % 28}/${1 + i % 12}/${two((first + i % (last - first + 1)) % 100)}`;
    const { firstYear } = useOf(cell, name).date;
    assert.ok(firstYear <= first && firstYear + 99 >= last, `${first}: ${firstYear}`);
  }
});

Deno.test("words keep their marks and joiners", () => {
  const words = [
    "नहीं",
    "நன்றி",
    "كَتَبَ",
    "שָׁלוֹם",
    "Việt".normalize("NFD"),
    "می\u200cخواهم",
    "ශ්\u200dරී",
  ];
  const { options } = useOf((i) => `${words.join(" ")} ${i}`);
  assert.deepEqual(words.join(", ").split(new RegExp(options.pattern, "u")), words);
});
