/** Spells the values of a sheet's cells as CSV does. */
import { timestampText } from "../cells/times.ts";

const DAY = 86_400;

/** A date, or a time of day. `step` is the number of milliseconds to round to. */
export function serialDate(serial: number, from1904: boolean, step: number): string {
  // The 1900 system wrongly counts 1900 as a leap year.
  const days = serial - (from1904 ? 24_107 : serial < 60 ? 25_568 : 25_569);
  const date = new Date(Math.round(days * DAY * (1000 / step)) * step);
  if (serial >= 0 && serial < 1) return date.toISOString().slice(11, 23).replace(".000", "");
  return timestampText(date) ?? String(serial);
}

/** An elapsed time in seconds, to the millisecond, which is all that a workbook keeps. */
export function serialDuration(serial: number): number {
  return Math.round(serial * DAY * 1000) / 1000;
}

/** `stored` is the number as the sheet has it. */
export function numberText(number: number, stored: string): string {
  if (Math.abs(number) < 2 ** 53) return String(number);
  // Excel keeps 15 digits, so more are an id from another writer. Any other huge number must not
  // be written out in full, or it would be taken for one.
  return /^-?\d{15,}[1-9]0*$/.test(stored) ? stored : number.toExponential();
}

export function quotedCell(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}
