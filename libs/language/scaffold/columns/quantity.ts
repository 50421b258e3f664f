/** Recognises numbers that are text: because of a unit or a currency, or of a few bad cells. */
import {
  cleanQuantity,
  type DecimalMark,
  MAX_QUANTITY_LENGTH,
  numberParsers,
  numberPattern,
} from "@perspec/expressions";
import { isMostly, share, type TextSample } from "./text_sample.ts";
import { findFactors, QUALIFIER } from "./unit_families.ts";

/** More units than this, if they cannot be converted, are the letters of a code. */
const MAX_UNITS = 8;
const MAX_CURRENCIES = 30;
const MAX_UNIT_LENGTH = 20;
/** A unit in a smaller share of the texts is a bad cell. */
const MIN_UNIT_SHARE = 0.005;
/** Up to this share of bare numbers merely lack the column's one unit. */
const MAX_BARE_SHARE = 0.1;

const CURRENCY = /^(?:[A-Z]{0,3}\p{Sc}|Rs\.?|Rp\.?|RM|kr\.?|Fr\.)$/u;
const UNIT = /^(?:$|[\p{L}\p{Sc}%‰°℃㎡'"+/×:(][^@_]*@?$)/u;
const ISO_DURATION = /^P(\d+D)?T\d+[HMS]/;
/** What stands between the numbers of a pair, as in `120/80` and `1920x1080`. */
export const PAIR_MARK = /^[/x×:]$/;

/** The options of `parseNumber` for a column. */
export interface Quantity {
  /** A list if they cannot be converted, so that each needs a column. */
  readonly units: string[] | Record<string, number>;
  readonly decimal: DecimalMark;
  /** A text that would be another number with the other decimal mark, if none shows the mark. */
  readonly doubtful?: string;
  /** Its texts have several numbers each, such as a length and a width. */
  readonly isCompound: boolean;
  /** Some texts of the sample are not read. */
  readonly hasBadCells: boolean;
}

function countTexts(texts: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const text of texts) counts.set(text, (counts.get(text) ?? 0) + 1);
  return counts;
}

/** The text that nearly all of these are. */
function findDominant(texts: readonly string[]): string | undefined {
  return [...countTexts(texts)].find(([, count]) => count > 0.9 * texts.length)?.[0];
}

let currencyCodes: Set<string> | undefined;

function isCurrency(text: string): boolean {
  currencyCodes ??= new Set(Intl.supportedValuesOf("currency"));
  return CURRENCY.test(text) || currencyCodes.has(text);
}

/** What stands between a text's sign and its first number. */
function findPrefix(text: string): string | undefined {
  const visible = text.replace(/\p{Cf}/gu, "").trim();
  return /^[-+−(]?(\P{Nd}*?)[-+\s]*[.,]?\p{Nd}/u.exec(visible)?.[1].trim();
}

/**
 * A prefix of nearly all the texts, such as `ca.` or `Ksh`, if their numbers are amounts. Those of
 * codes, such as `Room 101`, `Flat 4B` and `v1.10`, have no fraction and no unit, or no space.
 */
function findSharedPrefix(texts: readonly string[]): string | undefined {
  const prefix = findDominant(texts.map((text) => findPrefix(text) ?? ""));
  const isAmount = (text: string): boolean =>
    /^\P{Nd}*[^\p{L}\p{Nd}#_-]\p{Nd}+([.,\s]\p{Nd}|\s\p{L}[^\s,]*$)/u.test(text);
  return prefix === "%" || share(texts, isAmount) > 0.5 ? prefix : undefined;
}

/** The text after each number; undefined if it starts with anything but a number or its unit. */
function splitUnits(
  text: string,
  decimal: DecimalMark,
  sharedPrefix?: string,
): string[] | undefined {
  const prefix = findPrefix(text)?.replace(QUALIFIER, "").trim();
  if (prefix === undefined) return undefined;
  const isUnit = !prefix || prefix === sharedPrefix || isCurrency(prefix) ||
    isCurrency(`${prefix}.`);
  if (!isUnit && !ISO_DURATION.test(text)) return undefined;
  const cleaned = cleanQuantity(text).replace(/^[-+]/, "");
  const [before, ...units] = cleaned.split(new RegExp(numberPattern(decimal)));
  if (before !== "" || /^0\d\d/.test(cleaned)) return undefined;
  // `parseNumber` ignores spaces in a unit, so one tells the second `x` of `2x3x4` from the first.
  return units.map((unit, i) =>
    i > 0 && unit === units[i - 1] && /^[x×]$/.test(unit) ? ` ${unit}` : unit
  );
}

/** Each text's units. A number that all texts share is part of the unit, as in `m2` and `l/100km`. */
function listUnits(texts: readonly string[], decimal: DecimalMark): string[][] {
  const first = new RegExp(`^[-+]?${numberPattern(decimal)}`);
  const sharedPrefix = findSharedPrefix(texts);
  const split = texts.flatMap((text) => {
    const units = splitUnits(text, decimal, sharedPrefix);
    return units ? [{ units, rest: cleanQuantity(text).replace(first, "") }] : [];
  });
  const rests = split.filter(({ units }) => units.length > 1).map(({ rest }) => rest);
  const shared = findDominant(rests);
  return split.map(({ units, rest }) => rest === shared ? [rest] : units).filter((units) =>
    units.every((unit) =>
      UNIT.test(unit.trim().replace(QUALIFIER, "")) && unit.length <= MAX_UNIT_LENGTH
    ) &&
    new Set(units).size === units.length
  );
}

function toMapping(units: readonly string[], factors: readonly number[]): Quantity["units"] {
  // As the readers take it.
  if (units.length === 1) return units[0] === "%" ? { "%": 0.01 } : [...units];
  return Object.fromEntries(units.map((unit, i) => [unit, factors[i]]));
}

/** The option `units` for texts with these units. Undefined if they are more like codes. */
function chooseUnits(byText: readonly string[][]): Quantity["units"] | undefined {
  const counts = countTexts(byText.flat());
  const all = [...counts.keys()].sort((a, b) => counts.get(b)! - counts.get(a)!);
  const least = Math.max(2, MIN_UNIT_SHARE * byText.length);
  const common = all.filter((unit) => counts.get(unit)! >= least);
  if (common.length === 0) return undefined;
  const isCompound = byText.filter((units) => units.length > 1).length >= least;
  const lacksUnit = !isCompound && !common.includes("%") && all[0] !== "" &&
    counts.get("")! <= MAX_BARE_SHARE * byText.length;

  for (const hasBare of lacksUnit ? [true, false] : [true]) {
    const core = common.filter((unit) => hasBare || unit !== "");
    if (!findFactors(core)) continue;
    // A rare unit is kept if it can be converted too.
    const units = all.reduce(
      (kept, unit) => !kept.includes(unit) && findFactors([...kept, unit]) ? [...kept, unit] : kept,
      core,
    );
    const factors = findFactors(units)!;
    return lacksUnit && !units.includes("") && factors.every((factor) => factor === 1)
      ? toMapping([...units, ""], [...factors, 1])
      : toMapping(units, factors);
  }

  const letters = common.filter((unit) => /^[a-z]$/i.test(unit) && !PAIR_MARK.test(unit));
  const most = common.every((unit) => !unit || isCurrency(unit)) ? MAX_CURRENCIES : MAX_UNITS;
  if (common.length > most || letters.length > 2) return undefined;
  const position = (unit: string): number =>
    unit === "" ? Infinity : Math.max(...byText.map((units) => units.indexOf(unit)));
  return common.sort((a, b) => position(a) - position(b) || 0);
}

/** Beside `998`, `1,248` is no fraction: that shows the mark of texts that either would read. */
function markShownByGrouping(texts: readonly string[]): DecimalMark | undefined {
  if (!texts.some((text) => /^\D*\d{3}\D*$/.test(text))) return undefined;
  return texts.some((text) => /\d,\d/.test(text)) ? "." : ",";
}

/** The units as the texts write them, with their spaces. */
function withSpaces(units: Quantity["units"], texts: readonly string[]): Quantity["units"] {
  const endings = texts.map((text) => text.replace(/^[^\d]*[\d.,]+/, "").trim());
  const written = (unit: string): string =>
    endings.find((ending) => ending.replaceAll(" ", "") === unit) ?? unit.trim();
  return Array.isArray(units)
    ? units.map(written)
    : Object.fromEntries(Object.entries(units).map(([unit, factor]) => [written(unit), factor]));
}

interface Reading extends Pick<Quantity, "units" | "decimal"> {
  read(text: string): number[];
  isRead(text: string): boolean;
}

function readWith(texts: readonly string[], decimal: DecimalMark): Reading | undefined {
  const units = chooseUnits(listUnits(texts, decimal));
  if (!units) return undefined;
  const parsers = numberParsers({ column: "", units, decimal });
  const read = (text: string): number[] => parsers.map((parse) => parse(text));
  return { units, decimal, read, isRead: (text) => read(text).some(Number.isFinite) };
}

/** How to read the column as numbers, and the share of its rows that this reads. */
export function detectQuantity(
  sample: TextSample,
  fileMark: DecimalMark = ".",
): { quantity: Quantity; rowShare: number } | undefined {
  const texts = sample.distinct.filter((text) => text.length <= MAX_QUANTITY_LENGTH);
  const readings = ([".", ","] as const).flatMap((mark) => readWith(texts, mark) ?? []);
  const most = Math.max(...readings.map(({ isRead }) => share(texts, isRead)));
  const best = readings.filter(({ isRead }) => share(texts, isRead) === most);
  if (best.length === 0) return undefined;
  const doubtful = texts.find((text) =>
    String(best[0].read(text)) !== String(best.at(-1)!.read(text))
  );
  const shown = doubtful === undefined ? undefined : markShownByGrouping(texts);
  const { units, decimal, read, isRead } =
    best.find(({ decimal }) => decimal === (shown ?? fileMark)) ?? best[0];
  if (!isMostly(sample, isRead)) return undefined;
  const quantity = {
    units: withSpaces(units, texts),
    decimal,
    doubtful: shown ? undefined : doubtful,
    isCompound: share(texts, (text) => read(text).filter(Number.isFinite).length > 1) > 0.5,
    hasBadCells: !sample.distinct.every(isRead),
  };
  return { quantity, rowShare: share(sample.rows, isRead) };
}

export function listUnitNames({ units }: Quantity): string[] {
  return Array.isArray(units) ? units : Object.keys(units);
}
