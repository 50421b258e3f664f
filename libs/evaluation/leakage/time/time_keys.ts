import { dateParser, isBirthName } from "@perspec/dates";
import { type Numbers, rowLoops, type Table } from "@perspec/table";
import type { LeakContext } from "../input.ts";
import { columnKey, type SplitKey } from "../split_key.ts";
import { splitWords } from "../variables.ts";
import { calendarKey, dateAndTimeKey, readNumbers } from "./composite_times.ts";
import { MAX_BAD_SHARE, readTimes } from "./read_times.ts";

const DATE_WORD = /^(date|datetime|timestamp|ts|epoch)$/;
const TIME_WORD = /^(time|t|period|step|tick|year|quarter|month|week|day|hour|minute)$/;

/** The most that a number can be if it only counts within a day, a month or a year. */
const CYCLES: ReadonlyMap<string, number> = new Map([["day", 366], ["week", 53], ["month", 12]]);
const FIRST_YEAR = 1800;
/** The seconds from 1970 to 2001 and to 2040. */
const UNIX_TIMES = [1e9, 2.2e9];
const MIN_TIMES = 4;
/** With fewer dates than this, the time of day is needed to place a split among the rows. */
const FEW_DATES = 30;
/** The ways to read a column are tried on this many rows. */
const SAMPLE_ROWS = 200;

/** A key that may say when each row happened. */
export interface TimeKey {
  readonly key: SplitKey;
  readonly times: Numbers;
  readonly distinct: number;
}

/** Whether no value is below the one before it, or none above. */
export function isMonotone(values: Numbers): boolean {
  let [rises, falls] = [false, false];
  for (let i = 1; i < values.length && !(rises && falls); i++) {
    rises ||= values[i] > values[i - 1];
    falls ||= values[i] < values[i - 1];
  }
  return rises !== falls;
}

function finiteValues(values: Numbers): Float64Array {
  const all = new Float64Array(values);
  const isFinite = rowLoops.firstOutside(all, -Number.MAX_VALUE, Number.MAX_VALUE) < 0;
  return isFinite ? all : all.filter(Number.isFinite);
}

/** Whether numbers with a name such as `day` are points in time, and not durations or seasons. */
function isPointInTime(values: Numbers, words: readonly string[], isFeature: boolean): boolean {
  if (words.some((word) => DATE_WORD.test(word)) || isMonotone(values)) return true;
  const known = finiteValues(values);
  let early = 0;
  for (let i = 0; i < known.length; i++) if (known[i] < FIRST_YEAR) early++;
  if (early < MAX_BAD_SHARE * known.length) return true;
  const cycle = CYCLES.get(words[0]) ?? (isFeature ? Infinity : 60);
  return words.length === 1 && rowLoops.firstOutside(known, -Infinity, cycle) >= 0;
}

/** Whether numbers are times whatever their name: `20240131`, or Unix seconds or milliseconds. */
function spellTimes(values: Numbers): boolean {
  const parse = dateParser({ order: "ymd" });
  const isUnixTime = (seconds: number): boolean =>
    seconds >= UNIX_TIMES[0] && seconds < UNIX_TIMES[1];
  const isTime = (x: number): boolean =>
    isUnixTime(x) || isUnixTime(x / 1000) ||
    (x >= FIRST_YEAR * 1e4 && x < 1e8 && !Number.isNaN(parse(String(x))));
  return Array.from(values).filter(isTime).length >= (1 - MAX_BAD_SHARE) * values.length;
}

function readKey(table: Table, key: SplitKey | undefined): TimeKey | undefined {
  const times = key && readTimes(key.compute(table))?.times;
  if (!times) return undefined;
  const known = finiteValues(times);
  if (known.length < (1 - MAX_BAD_SHARE) * table.rows) return undefined;
  return { key, times, distinct: new Set(known).size };
}

function* allKeys({ features }: LeakContext, table: Table): Generator<TimeKey | undefined> {
  const step = Math.max(table.rows / SAMPLE_ROWS, 1);
  const sample = table.take(Uint32Array.from({ length: table.rows / step }, (_, i) => i * step));
  const unused = new Set(table.names);
  const hasDigits = (name: string): boolean =>
    sample.column(name).type === "text" &&
    sample.texts(name).some((text) => /\p{Nd}/u.test(text ?? ""));
  for (const name of table.names.filter(hasDigits)) {
    const date = readKey(table, columnKey(name));
    if (!date) continue;
    unused.delete(name);
    const finer = date.distinct < FEW_DATES && readKey(table, dateAndTimeKey(sample, name));
    yield finer || date;
  }
  for (const name of unused) {
    const time = readKey(table, calendarKey(sample, name));
    for (const column of time?.key.columns ?? []) unused.delete(column);
    yield time;
  }
  for (const name of unused) {
    const words = splitWords(name);
    const isNumber = table.column(name).type === "number";
    const isNamed = words.some((word) => DATE_WORD.test(word) || TIME_WORD.test(word));
    if (!isNamed && !(isNumber && spellTimes(sample.numbers(name)))) continue;
    const key = isNumber ? columnKey(name) : readNumbers(sample, name);
    const time = readKey(table, key);
    if (time && isPointInTime(time.times, words, features.includes(name))) yield time;
  }
}

/** The keys that may order these rows: dates, then a year with its finer units, then numbers. */
export function* timeKeys(context: LeakContext, rows: Uint32Array): Generator<TimeKey> {
  const { table, label } = context;
  // When a person was born or a house was built is not the time of the row's event.
  const others = table.names.filter((name) =>
    name === label.column || isBirthName(name) || splitWords(name).includes("built")
  );
  for (const time of allKeys(context, table.drop(others).take(rows))) {
    if (time && time.distinct >= MIN_TIMES) yield time;
  }
}
