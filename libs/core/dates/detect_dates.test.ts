import assert from "node:assert/strict";
import { chooseFirstYear, dateParser, DAY, detectDates, formatTimestamp, MINUTE } from "./mod.ts";

const now = Date.UTC(2026, 5, 1);
const two = (value) => String(value).padStart(2, "0");
const range = (length, item) => Array.from({ length }, (_, i) => item(i));
/** Days of three years in no order, at any minute. */
const TIMES = range(36, (i) => Date.UTC(2020, 0) + i * 389 % 1096 * DAY + i * 431 % 1440 * MINUTE);

function assertDetected(write, unit, title) {
  const texts = TIMES.map(write);
  const found = detectDates(texts, { now });
  assert.ok(found && texts.every(found.isDate), `${title}: ${texts[1]}`);
  // A saved model has only the JSON.
  const parse = dateParser({ ...JSON.parse(JSON.stringify(found.spelling)), localTime: true });
  TIMES.forEach((time, i) => {
    const expected = unit === "time" ? time % DAY : time - time % unit;
    assert.equal(
      formatTimestamp(parse(texts[i])),
      formatTimestamp(expected),
      `${title}: ${texts[i]}`,
    );
  });
}

const LOCALES = "en-US fr de es pt-BR it ru pl hr hu fi tr he ar-EG hi th zh-TW ja ko";

Deno.test("dates and times are read as each country writes them", () => {
  const styles = [
    [{ dateStyle: "full" }, DAY],
    [{ dateStyle: "medium", timeStyle: "medium" }, MINUTE],
    [{ dateStyle: "long", timeStyle: "short" }, MINUTE],
    [{ year: "numeric", month: "numeric", day: "numeric" }, DAY],
    [{ weekday: "short", year: "numeric", month: "short", day: "numeric" }, DAY],
  ];
  for (const locale of LOCALES.split(" ")) {
    for (const [style, unit] of styles) {
      const format = new Intl.DateTimeFormat(locale, { ...style, timeZone: "UTC" });
      assertDetected((time) => format.format(time), unit, locale);
    }
  }
});

Deno.test("dates are read in the eras of Japan and Taiwan, and in Iran's calendar", () => {
  // They cross the start of Reiwa, whose first year has a name, and several Persian leap years.
  const times = range(200, (i) => Date.UTC(1985, 0) + i * 73 * DAY);
  for (const locale of ["ja-u-ca-japanese", "zh-TW-u-ca-roc", "fa"]) {
    for (const dateStyle of ["long", "short"]) {
      const format = new Intl.DateTimeFormat(locale, { dateStyle, timeZone: "UTC" });
      const texts = times.map((time) => format.format(time));
      assert.deepEqual(
        texts.map(dateParser(detectDates(texts, { now }).spelling)),
        times,
        texts[0],
      );
    }
  }
});

const english = (time) => new Date(time).toUTCString().split(/,? /);
const iso = (time) => new Date(time).toISOString();

Deno.test("dates are read as programs write them", () => {
  const german = "Jan Feb Mrz Apr Mai Jun Jul Aug Sep Okt Nov Dez".split(" ");
  const french = "JANVIER FEVRIER MARS AVRIL MAI JUIN JUILLET AOUT SEPT OCTOBRE NOV DECEMBRE";
  const month = (time) => new Date(time).getUTCMonth();
  const spellings = [
    [(_, [, d, m, y]) => `${d}-${m}-${y.slice(2)}`, DAY],
    [(_, [, d, m, y]) => `${m} ${+d}th, ${y}`, DAY],
    [(t, [, d, , y]) => `${d}. ${german[month(t)]} ${y.slice(2)}`, DAY],
    [(t, [, d, , y]) => `${+d} ${french.split(" ")[month(t)]} ${y}`, DAY],
    [(t, [, d, , y]) => `${d}${two(month(t) + 1)}${y}`, DAY],
    [(t) => iso(t).slice(0, 10).replaceAll("-", ""), DAY],
    [(t) => iso(t).slice(0, 19).replace(/[-:]/g, ""), MINUTE],
    [(t) => iso(t).replace("Z", "-05:00"), MINUTE],
    [
      (t) => iso(t).slice(2, 16).replace(/(..)-(..)-(..)T(..):(..)/, "$1年$2月$3日 $4時$5分"),
      MINUTE,
    ],
    [(t) => iso(t).slice(0, 16).replace(/(.+)-(..)-(..)T(..):(..)/, "$3/$2/$1 à $4h$5"), MINUTE],
    [(_, [, d, m, y, clock]) => `${d}/${m}/${y}:${clock} +0530`, MINUTE],
    [(_, [, d, m, y, clock]) => `${d}${m.toUpperCase()}${y}:${clock}`, MINUTE],
    [(_, [w, d, m, y, clock]) => `${w} ${m} ${d} ${clock} EST ${y}`, MINUTE],
    [(_, [w, d, m, y, clock]) => `${w} ${m} ${d} ${y} ${clock} GMT+0100 (CET)`, MINUTE],
  ];
  for (const [write, unit] of spellings) assertDetected((t) => write(t, english(t)), unit, "");
});

Deno.test("times of day are read without a date", () => {
  const clock = (time) => iso(time).slice(11, 16);
  const spellings = [
    clock,
    (time) => `${clock(time)}:00`,
    (time) => clock(time) + (time % 7 ? "" : " +1 day, gate 12"),
    (time) => clock(time).replace(":", "h"),
    (time) => clock(time).replace(":", ""),
    (time) => `${clock(time).replace(":", ".")} Uhr`,
    (time) => `${clock(time).replace(":", ".")}.00`,
    ...["en-US", "es-MX", "ko", "zh-CN", "ja"].map((locale) => (time) =>
      new Date(time).toLocaleTimeString(locale, { timeZone: "UTC", hour12: true })
    ),
  ];
  for (const write of spellings) assertDetected(write, "time", "");
});

Deno.test("months, and days of no year, are read", () => {
  const first = (write) => {
    const texts = TIMES.map((time) => write(english(time), iso(time)));
    return formatTimestamp(dateParser(detectDates(texts, { now }).spelling)(texts[1])).slice(0, 10);
  };
  assert.equal(first((_, text) => text.slice(0, 7)), "2021-01-01");
  assert.equal(first((_, text) => text.slice(0, 7).replace("-", "")), "2021-01-01");
  assert.equal(first(([, , m, y]) => `${m}-${y.slice(2)}`), "2021-01-01");
  assert.equal(first(([, , , y], text) => `${text.slice(5, 7)}/${y.slice(2)}`), "2021-01-01");
  assert.equal(first(([, d, m]) => `${+d} ${m}`), "2000-01-24");
});

Deno.test("ids, versions, ranges, durations and amounts are no dates", () => {
  const others = [
    (i) => `S${two(i)}_${i % 4}`,
    (i) => `r${1 + i % 9}c${1 + i % 7}s${10 + i}`,
    (i) => `v1.${1 + i % 9}.${10 + i}`,
    (i) => `10.1.${10 + i}.${37 * i % 255}`,
    (i) => `INV-2021-${1000 + i}`,
    (i) => `${1000 + 173 * i}-${1 + i % 9}`,
    (i) => `${1300 + i}-${1 + i % 9}`,
    (i) => `dec${10 + i}`,
    (i) => `${two(1 + i % 12)}-${13 + i}`,
    (i) => `${10 + i}:${two(7 * i % 60)}`,
    (i) => `${1 + i % 20}h ${i}m`,
    (i) => `${i} months`,
    (i) => `0${100 + i}`,
  ];
  for (const write of others) {
    const texts = range(50, write);
    const found = detectDates(texts, { now });
    assert.ok(!found || texts.filter(found.isDate).length < 20, texts[1]);
  }
});

Deno.test("where the day could be the month, the likelier order is chosen", () => {
  const choice = (texts, options) => {
    const { spelling, evidence } = detectDates(texts, { now, ...options });
    return [spelling.order, evidence];
  };
  const month = (i) => two(1 + 5 * i % 12);
  for (const years of [1, 6]) {
    const year = (i) => 2017 + Math.floor(i / 12);
    const [dayFirst, monthFirst] = [(i) => `01/${month(i)}/`, (i) => `${month(i)}/01/`]
      .map((start) => range(12 * years, (i) => start(i) + year(i)));
    assert.deepEqual([choice(dayFirst), choice(monthFirst)], [["dmy", "regular"], [
      "mdy",
      "regular",
    ]]);
  }
  assert.deepEqual(choice(range(12, (i) => `03/${month(i)}/2021`)), ["mdy", "regular"]);
  const inOrder = range(144, (i) => `${1 + i % 12}/${1 + Math.floor(i / 12)}/2021`);
  assert.deepEqual(choice(inOrder), ["dmy", "sorted"]);
  const shuffled = range(144, (i) => inOrder[55 * i % 144]);
  assert.deepEqual(choice(shuffled), ["mdy", "separator"]);
  assert.deepEqual(choice(shuffled, { usualOrder: "dmy" }), ["dmy", "usual"]);
});

Deno.test("two-digit years stay together, and near today", () => {
  const cases = [
    [1930, 2010],
    [1930, 1960],
    [1925, 1999],
    [1927, 2026],
    [2019, 2023],
    [2027, 2035],
    [2020, 2055],
    [1928, 1940, "past"],
    [2040, 2060, "future"],
  ];
  for (const [first, last, tense] of cases) {
    const years = range(last - first + 1, (i) => (first + i) % 100);
    const firstYear = chooseFirstYear(years, 2026, tense);
    assert.ok(firstYear <= first && firstYear + 99 >= last, `${first} to ${last}: ${firstYear}`);
  }
  assert.equal(chooseFirstYear([60, 99], 2026, "past"), 1927);
});
