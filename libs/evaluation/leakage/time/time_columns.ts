import { timeValues } from "@perspec/splits";
import { type Numbers, rowLoops, takeColumn } from "@perspec/table";
import type { LeakContext } from "../input.ts";
import { splitWords } from "../variables.ts";

const DATE_WORD = /^(date|datetime|timestamp|ts|epoch)$/;
const TIME_WORD = /^(time|t|period|step|tick|year|quarter|month|week|day|hour|minute)$/;
/** Dates of something other than the row's event. */
const OTHER_WORD = /^(birth|birthday|birthdate|born|dob|built)$/;

/** The most that a number can be if it only counts within a day, a month or a year. */
const CYCLES: ReadonlyMap<string, number> = new Map([["day", 366], ["week", 53], ["month", 12]]);
const FIRST_YEAR = 1800;
const MAX_MISSING = 0.05;
const MIN_TIMES = 4;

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
  const allLieWithin = (low: number, high: number): boolean =>
    rowLoops.firstOutside(known, low, high) < 0;
  if (known.length > 0 && allLieWithin(FIRST_YEAR, Infinity)) return true;
  return words.length === 1 &&
    !allLieWithin(-Infinity, CYCLES.get(words[0]) ?? (isFeature ? Infinity : 60));
}

/** The columns that may say when each row happened, and their times. Text comes before numbers. */
export function* timeColumns(
  { table, label, features }: LeakContext,
  rows: Uint32Array,
): Generator<{ readonly column: string; readonly times: Numbers }> {
  for (const type of ["text", "number"]) {
    for (
      const column of table.names.filter((name) =>
        name !== label.column && table.column(name).type === type
      )
    ) {
      const words = splitWords(column);
      const isNamed = words.some((word) => DATE_WORD.test(word) || TIME_WORD.test(word));
      if (words.some((word) => OTHER_WORD.test(word)) || (type === "number" && !isNamed)) continue;
      const read = timeValues(takeColumn(table.column(column), rows));
      if (read.kind !== "times") continue;
      const times = read.values;
      if (type === "number" && !isPointInTime(times, words, features.includes(column))) continue;
      const known = finiteValues(times);
      if (known.length >= (1 - MAX_MISSING) * rows.length && new Set(known).size >= MIN_TIMES) {
        yield { column, times };
      }
    }
  }
}
