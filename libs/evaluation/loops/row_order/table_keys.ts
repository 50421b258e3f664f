import {
  type Column,
  type Numbers,
  orderedRanks,
  type Table,
  type VectorColumn,
  type VectorPart,
} from "@perspec/table";
import { type Key, type Keys, longestList, onDemand } from "./sort_by_keys.ts";
import { textRanks } from "./text_ranks.ts";

/** A column whose rows have few enough values to be one digit of a larger number. */
interface Digit {
  readonly base: number;
  /** Makes this the last digit of each row's number. */
  append(numbers: Uint32Array): void;
}

function wholeDigit(values: Numbers): Digit {
  let min = values[0];
  let max = min;
  for (let row = 1; row < values.length; row++) {
    min = Math.min(min, values[row]);
    max = Math.max(max, values[row]);
  }
  const base = max - min + 1;
  return {
    base,
    append(numbers) {
      for (let row = 0; row < numbers.length; row++) {
        numbers[row] = numbers[row] * base + (values[row] - min);
      }
    },
  };
}

function digitOf(column: Column): Digit | undefined {
  if (column.type === "vector" || (column.type === "number" && column.sortGroups)) return undefined;
  if (column.type !== "text") {
    const isWhole = ArrayBuffer.isView(column.values) && !(column.values instanceof Float64Array);
    return isWhole ? wholeDigit(column.values) : undefined;
  }
  const { codes, dictionary } = column;
  const base = dictionary.length + 1;
  return {
    base,
    append(numbers) {
      const ranks = column.order ? orderedRanks(column) : textRanks(dictionary);
      for (let row = 0; row < numbers.length; row++) {
        numbers[row] = numbers[row] * base + ranks[codes[row] + 1];
      }
    },
  };
}

/** One key for several columns, so that a tied row costs one cache miss, not one a column. */
function* packedKey(digits: readonly Digit[], rows: number): Generator<Key> {
  if (digits.length === 0) return;
  const numbers = new Uint32Array(rows);
  for (const digit of digits) digit.append(numbers);
  yield (row) => numbers[row];
}

function missingFirst(value: number): number {
  return Number.isNaN(value) ? -Infinity : value;
}

function* numberKeys(values: Numbers): Generator<Key> {
  yield (row) => missingFirst(values[row]);
  if ((values as Float64Array).includes(-Infinity)) {
    yield (row) => Number(!Number.isNaN(values[row]));
  }
}

/** A sparse vector goes by its list of indices, then its list of values; a prefix comes first. */
function* partKeys(part: VectorPart): Generator<Key> {
  if (part.kind === "oneHot") return yield (row) => part.slots[row];
  if (part.kind === "dense") {
    const { values, width } = part;
    for (let i = 0; i < width; i++) yield (row) => missingFirst(values[row * width + i]);
    return;
  }
  const { offsets, indices, values } = part;
  const length = longestList(offsets);
  for (const list of [indices, values]) {
    for (let i = 0; i < length; i++) {
      yield (row) =>
        offsets[row] + i < offsets[row + 1] ? missingFirst(list[offsets[row] + i]) : -1;
    }
  }
}

function* vectorKeys({ parts }: VectorColumn): Generator<Key> {
  for (const part of parts) yield* partKeys(part);
}

function* keysOf(table: Table): Generator<Key> {
  const digits: Digit[] = [];
  for (const name of table.names) {
    const column = table.column(name);
    const digit = digitOf(column);
    const span = digits.reduce((product, { base }) => product * base, digit?.base ?? Infinity);
    if (span > 2 ** 32) yield* packedKey(digits.splice(0), table.rows);
    const groups = "sortGroups" in column && column.sortGroups;
    if (groups) yield (row) => groups[row];
    if (digit) digits.push(digit);
    else if (column.type === "vector") yield* vectorKeys(column);
    else if (column.type !== "text") yield* numberKeys(column.values);
  }
  yield* packedKey(digits, table.rows);
}

/** Spark's order of rows: by all columns, left to right, ascending, missing first. */
export function tableKeys(table: Table): Keys {
  return onDemand(keysOf(table));
}
