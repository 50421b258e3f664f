/** Timestamps as text, and durations as seconds. */
import {
  calendarDate,
  dateParser,
  DAY,
  floorMod,
  hour,
  midnight,
  minute,
  second,
} from "@perspec/dates";

const parseTime = dateParser();

const [HYPHEN, SPACE, COLON] = [..."- :"].map((mark) => mark.charCodeAt(0));
/** The years outside these need a sign. */
const [FIRST_TIME, END_TIME] = [midnight(0, 1, 1), midnight(10_000, 1, 1)];

const TIMESTAMP =
  /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d)?(?:\.(?<fraction>\d{1,9}))?(?:Z|[+-]\d\d:?\d\d)?)?$/;
const CLOCK = /^(?:(-?\d+) days?,? ?)?(?:([+-]?)(\d+):(\d\d)(?::(\d\d(?:\.\d+)?))?)?$/;
const ISO_DURATION = /^(-?)P(?=.*\d)(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)?$/;

/**
 * A layout is a timestamp with every digit replaced by 0, or else this: the form of `timestampText`,
 * in which every reader writes a stored timestamp.
 */
export const SHORTEST = "shortest";

/** The character code of a number's digit at this place: 1, 10 and so on. */
function digit(value: number, place: number): number {
  return 0x30 + (value / place | 0) % 10;
}

/** `2024-01-31 07:08:09` for a year from 0 to 9999. Joining its parts takes several times as long. */
function secondText(time: number): string {
  const { year, month, day } = calendarDate(time);
  const [h, m, s] = [hour(time), minute(time), second(time)];
  // deno-fmt-ignore
  return String.fromCharCode(
    digit(year, 1000), digit(year, 100), digit(year, 10), digit(year, 1), HYPHEN,
    digit(month, 10), digit(month, 1), HYPHEN, digit(day, 10), digit(day, 1), SPACE,
    digit(h, 10), digit(h, 1), COLON, digit(m, 10), digit(m, 1), COLON, digit(s, 10), digit(s, 1),
  );
}

/**
 * A time in UTC, without the parts that are zero: `2024-01-31`, `2024-01-31 07:08:09`, and then 3, 6
 * or 9 digits. `nanos` are those beyond the date's milliseconds.
 */
export function timestampText(date: Date, nanos = 0): string | null {
  const time = date.getTime();
  if (Number.isNaN(time)) return null;
  const text = time >= FIRST_TIME && time < END_TIME
    ? secondText(time)
    : date.toISOString().slice(0, -".000Z".length).replace("T", " ");
  if (floorMod(time, DAY) === 0 && nanos === 0) return text.slice(0, -" 00:00:00".length);
  const fraction = floorMod(time, 1000) * 1e6 + nanos;
  if (fraction === 0) return text;
  const digits = nanos === 0 ? 3 : nanos % 1000 === 0 ? 6 : 9;
  return `${text}.${String(fraction).padStart(9, "0").slice(0, digits)}`;
}

/** `timestampText` of so many nanoseconds since 1970. */
export function nanosecondsText(nanos: bigint): string | null {
  const beyond = (nanos % 1_000_000n + 1_000_000n) % 1_000_000n;
  return timestampText(new Date(Number((nanos - beyond) / 1_000_000n)), Number(beyond));
}

/** An ISO timestamp's shortest form; undefined for any other text. */
function shortestForm(text: string): string | undefined {
  const match = TIMESTAMP.exec(text);
  if (!match) return undefined;
  // A time in milliseconds cannot hold nanoseconds, so the fraction is carried separately.
  const digits = (match.groups!.fraction ?? "").padEnd(9, "0");
  const wholeSeconds = parseTime(text.replace(/\.\d+/, ""));
  const date = new Date(wholeSeconds + Number(digits.slice(0, 3)));
  return timestampText(date, Number(digits.slice(3))) ?? undefined;
}

/** An ISO timestamp in another layout, if that loses nothing. Any other text stays as it is. */
export function inLayout(text: string, layout: string): string {
  const shortest = shortestForm(text);
  if (shortest === undefined || layout === SHORTEST) return shortest ?? text;
  const digits = shortest.replace(/\D/g, "");
  let next = 0;
  const filled = layout.replace(/0/g, () => digits[next++] ?? "0");
  return shortestForm(filled) === shortest ? filled : text;
}

/** The layout that all these texts are timestamps in, if there is one. */
export function commonLayout(texts: readonly string[]): string | undefined {
  if (texts.length === 0 || !texts.every((text) => TIMESTAMP.test(text))) return undefined;
  const layout = texts[0].replace(/\d/g, "0");
  if (texts.every((text) => shortestForm(text) === text)) return SHORTEST;
  const fits = (text: string): boolean =>
    text.replace(/\d/g, "0") === layout && inLayout(text, layout) === text;
  return texts.every(fits) ? layout : undefined;
}

/** The seconds in `26:00:00`, pandas' `1 days 02:00:00`, or `P1DT2H`; else NaN. */
export function parseDuration(text: string): number {
  const total = (...parts: (string | undefined)[]): number =>
    parts.reduce((sum, part) => 60 * sum + Number(part ?? 0), 0);
  const iso = ISO_DURATION.exec(text);
  if (iso) return (iso[1] ? -1 : 1) * (86_400 * Number(iso[2] ?? 0) + total(...iso.slice(3)));
  const clock = text ? CLOCK.exec(text) : null;
  if (!clock) return NaN;
  return 86_400 * Number(clock[1] ?? 0) + (clock[2] === "-" ? -1 : 1) * total(...clock.slice(3));
}
