/** The parts of an id that may name an entity, such as the subject in `S07_3`. */
import { numberColumn, type Table, textColumn } from "@perspec/table";
import { sqlName, sqlText } from "../advice.ts";
import type { SplitKey } from "../split_key.ts";
import { readTimes } from "../time/read_times.ts";

const MIN_IDS = 28;
const MAX_LENGTH = 200;
const MAX_FIELDS = 6;
/** The patterns are chosen on this many ids, and must match this share of them. */
const EXAMPLES = 300;
const MIN_MATCHED = 0.9;
const SEPARATOR = /[^\p{L}\p{M}\p{N}\u{10000}-\u{10ffff}]/gu;
/** A column has an id for each row if this share of its values are distinct. */
const MIN_DISTINCT = 0.95;
/** An amount, a time of day or a number with a unit. */
const QUANTITY = /^[-+$€£]?\d+([.,:]\d+)+\D*$/;

function range(from: number, to: number): number[] {
  return Array.from({ length: to - from + 1 }, (_, i) => from + i);
}

function escape(character: string): string {
  return character.replace(/[$&(-+.?[-^{-}]/, "\\$&");
}

/** Regular expressions whose first group is a field, or the fields up to one. The plainest come first. */
function fieldPatterns(ids: readonly string[]): string[] {
  const separators = [...new Set(ids.join("").match(SEPARATOR))].filter((one) =>
    ids.filter((id) => id.includes(one)).length > ids.length / 2
  );
  // In a class, a hyphen is literal only at the end.
  const members = separators.toSorted((a, b) => Number(a === "-") - Number(b === "-")).map(escape)
    .join("");
  const [field, gap] = [`[^${members}]*`, `[${members}]`];
  const [letters, digits] = ["[^0-9]", "[0-9]"];
  return [
    ...separators.map((one) => `^(.*)${escape(one)}`),
    ...separators.length === 0 ? [] : [
      `^(${field})`,
      ...range(2, MAX_FIELDS).map((k) => `^((?:${field}${gap}){${k}})`),
      ...range(1, MAX_FIELDS).map((k) => `^(?:${field}${gap}){${k}}(${field})`),
    ],
    `^(${letters}*)`,
    `^(${letters}*${digits}+)`,
    ...range(2, 3).map((k) => `^((?:${letters}*${digits}+){${k}})`),
    ...range(1, 2).map((k) => `^(?:${letters}*${digits}+${letters}){${k}}${letters}*(${digits}+)`),
  ];
}

/**
 * How many of the last digits may count the rows of one entity, as in 703 for the third row of
 * subject 7. In a serial number, they take all their possible values.
 */
function counterLengths(endings: readonly string[]): number[] {
  return range(1, 3).filter((length) => {
    const counters = new Set(endings.map((digits) => digits.slice(-length)));
    return counters.size <= Math.min(0.9 * 10 ** length, endings.length / 4);
  });
}

function patternKey(name: string, pattern: string): SplitKey {
  const regex = new RegExp(pattern);
  return {
    columns: [name],
    expr: `regexp_extract(${sqlName(name)}, ${sqlText(pattern)}, 1)`,
    compute: (table) =>
      textColumn(table.texts(name).map((id) => id && (regex.exec(id)?.[1] ?? ""))),
  };
}

function textParts(name: string, ids: readonly string[]): SplitKey[] {
  const endings = ids.map((id) => /\d*$/.exec(id)![0]);
  const patterns = [
    ...fieldPatterns(ids),
    ...counterLengths(endings).map((k) => `^(.*)[0-9]{${k}}$`),
    "^(.*)[A-Za-z]$",
  ];
  // Patterns that divide the ids alike are tried once, and one that keeps them all apart not at all.
  const divisions = new Set([`${[...ids.keys()]}`]);
  return patterns.filter((pattern) => {
    const regex = new RegExp(pattern);
    const parts = ids.map((id) => regex.exec(id)?.[1]);
    const division = `${parts.map((part) => parts.indexOf(part))}`;
    if (parts.filter(Boolean).length < MIN_MATCHED * ids.length) return false;
    return !divisions.has(division) && divisions.add(division);
  }).map((pattern) => patternKey(name, pattern));
}

function quotientKey(name: string, divisor: number): SplitKey {
  return {
    columns: [name],
    expr: `floor(${sqlName(name)}${divisor === 1 ? "" : ` / ${divisor}`})`,
    compute: (table) => numberColumn(table.numbers(name).map((id) => Math.floor(id / divisor))),
  };
}

/** A counter may be the last digits, as in 703, or the decimals, as in 7.3. */
function numberParts(name: string, ids: readonly number[]): SplitKey[] {
  if (ids.every(Number.isInteger)) {
    // Multiples of 5 have few endings too, but a counter skips hardly any value.
    return counterLengths(ids.map(String)).map((length) => 10 ** length).filter((divisor) => {
      const counters = [...new Set(ids.map((id) => id % divisor))];
      return Math.max(...counters) - Math.min(...counters) < 1.5 * counters.length;
    }).map((divisor) => quotientKey(name, divisor));
  }
  const decimals = new Set(ids.map((id) => String(id).split(".")[1] ?? ""));
  return !decimals.has("") && decimals.size <= ids.length / 4 ? [quotientKey(name, 1)] : [];
}

/** Whether most texts differ in their digits only, as `Mouse 7, day 3` and `Mouse 12, day 1` do. */
function shareTemplate(ids: readonly string[]): boolean {
  const templates = ids.map((id) => id.replace(/\d+/g, "0")).sort();
  // A template that most ids have lies in the middle.
  const middle = templates[ids.length >> 1];
  return templates.filter((one) => one === middle).length >= MIN_MATCHED * ids.length;
}

/** The parts of a column, if its values in this sample of rows look like ids. */
export function idParts(
  sample: Table,
  name: string,
  { isNamed, isFeature }: { readonly isNamed: boolean; readonly isFeature: boolean },
): SplitKey[] {
  const column = sample.column(name);
  if (column.type === "number") {
    const ids = [...new Set(column.values)].filter(Number.isFinite);
    const areIds = ids.length >= MIN_IDS && (isNamed || ids.length >= MIN_DISTINCT * sample.rows);
    return areIds ? numberParts(name, ids.slice(0, EXAMPLES)) : [];
  }
  if (column.type !== "text") return [];
  const codes = [...new Set(column.codes)].filter((code) => code >= 0);
  const ids = codes.slice(0, EXAMPLES).map((code) => column.dictionary.at(code)!);
  if (ids.length < MIN_IDS || ids.some((id) => id.length > MAX_LENGTH)) return [];
  // A model is meant to learn from the words of a text, so they are no groups.
  const isNumbered = codes.length >= MIN_DISTINCT * sample.rows && shareTemplate(ids);
  const maxWords = isNumbered ? Infinity : isFeature && !isNamed ? 1 : 4;
  const others = ids.filter((id) => id.split(" ").length > maxWords || QUANTITY.test(id));
  return others.length > ids.length / 2 || readTimes(column) ? [] : textParts(name, ids);
}
