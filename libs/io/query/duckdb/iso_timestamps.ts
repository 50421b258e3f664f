import type { PackedDictionary } from "@perspec/table";
import { decode, encode } from "../../text/bytes.ts";

const [ZERO, HYPHEN, SPACE, COLON, POINT, T, Z] = encode("0- :.TZ");
const DATE_BYTES = "2024-01-31".length;
const SECOND_BYTES = "2024-01-31 07:08:09".length;
const MAX_FRACTION_DIGITS = 6;
/** So far below zero that a sum with it is negative too. */
const NO_DIGITS = -1e9;

function twoDigits(bytes: Uint8Array, at: number): number {
  const tens = bytes[at] - ZERO, ones = bytes[at + 1] - ZERO;
  return tens >>> 0 < 10 && ones >>> 0 < 10 ? 10 * tens + ones : NO_DIGITS;
}

function hasSeparators(bytes: Uint8Array, at: number): boolean {
  return bytes[at + 4] === HYPHEN && bytes[at + 7] === HYPHEN &&
    (bytes[at + 10] === SPACE || bytes[at + 10] === T) &&
    bytes[at + 13] === COLON && bytes[at + 16] === COLON;
}

/** The milliseconds in nothing, or in a point and its digits. Negative for any other bytes. */
function fraction(bytes: Uint8Array, start: number, end: number): number {
  if (start === end) return 0;
  const count = end - start - 1;
  if (bytes[start] !== POINT || count < 1 || count > MAX_FRACTION_DIGITS) return NO_DIGITS;
  let value = 0, unit = 1;
  for (let at = start + 1; at < end; at++, unit *= 10) {
    if ((bytes[at] - ZERO) >>> 0 > 9) return NO_DIGITS;
    value = 10 * value + bytes[at] - ZERO;
  }
  return 1000 * value / unit;
}

/**
 * A function from a code to its time, as `parse` gives it. A column of millions of timestamps nearly
 * always has the ISO layout, which is read here from its bytes; only each distinct day is parsed.
 */
export function packedTimeParser(
  dictionary: PackedDictionary,
  parse: (text: string) => number,
): (code: number) => number {
  const { bytes, offsets } = dictionary;
  const days = new Map<number, number>();
  return (code) => {
    const start = offsets[code];
    const end = offsets[code + 1] - Number(bytes[offsets[code + 1] - 1] === Z);
    if (end - start < SECOND_BYTES || !hasSeparators(bytes, start)) {
      return parse(dictionary.at(code)!);
    }
    const year = 100 * twoDigits(bytes, start) + twoDigits(bytes, start + 2);
    const date = 10_000 * year + 100 * twoDigits(bytes, start + 5) + twoDigits(bytes, start + 8);
    const hour = twoDigits(bytes, start + 11);
    const minute = twoDigits(bytes, start + 14);
    const second = twoDigits(bytes, start + 17);
    const millis = fraction(bytes, start + SECOND_BYTES, end);
    if (date < 0 || millis < 0 || hour >>> 0 > 23 || minute >>> 0 > 59 || second >>> 0 > 59) {
      return parse(dictionary.at(code)!);
    }
    let day = days.get(date);
    if (day === undefined) days.set(date, day = parse(decode(bytes, start, start + DATE_BYTES)));
    return day + 1000 * (3600 * hour + 60 * minute + second) + millis;
  };
}
