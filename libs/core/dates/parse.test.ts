import assert from "node:assert/strict";
import * as fc from "fast-check";
import { dateFormatter, dateParser, formatTimestamp, hasTwoDigitYear } from "./mod.ts";

/** Asserts what each text is read as; null is no date. */
function assertReads(options, expected) {
  const parse = dateParser(options);
  const read = Object.keys(expected).map((text) => {
    const time = parse(text);
    return [text, Number.isNaN(time) ? null : formatTimestamp(time).replace(" 00:00:00", "")];
  });
  assert.deepEqual(Object.fromEntries(read), expected);
}

Deno.test("common spellings need no format", () => {
  assertReads({ order: "dmy" }, {
    "2024-03-31": "2024-03-31",
    "0001-01-01": "0001-01-01",
    "20240331": "2024-03-31",
    "31.3.2024 14:05": "2024-03-31 14:05:00",
    "Sunday, March 31st, 2024 at 2:05:09,25 p.m.": "2024-03-31 14:05:09.25",
    "31-Mar-24": "2024-03-31",
    "2024年3月31日": "2024-03-31",
    "2024-03-31T01:00+05:30": "2024-03-30 19:30:00",
    "2024-03-31 24:00:00": "2024-04-01",
    "3/2024": "2024-03-01",
    "Q3 2024": "2024-07-01",
    "2024-W02": "2024-01-08",
  });
});

Deno.test("ids, plain numbers and days that do not exist are no dates", () => {
  const texts = ["row 1", "1999", "12345", "10:30", "1.5", "", "2023-02-29", "2024-01-01 25:00"];
  assertReads({}, Object.fromEntries(texts.map((text) => [text, null])));
});

Deno.test("order says which digits are the day", () => {
  assertReads({ order: "dmy" }, { "03/04/05": "2005-04-03", "1/13/05": null });
  assertReads({ order: "mdy" }, { "03/04/05": "2005-03-04" });
  assertReads({ order: "ymd" }, { "03/04/05": "2003-04-05" });
});

Deno.test("a two-digit year lies from 1969, from firstYear, or in Spark from 2000", () => {
  assertReads({ order: "mdy" }, {
    "1/13/69": "1969-01-13",
    "1/13/95": "1995-01-13",
    "1/13/68": "2068-01-13",
  });
  assertReads({ order: "mdy", firstYear: 1930 }, {
    "1/1/30": "1930-01-01",
    "1/1/29": "2029-01-01",
  });
  assertReads({ spark: "pattern", format: "M/d/yy" }, { "1/13/95": "2095-01-13" });
  assert.deepEqual(["M/d/yy", "M/d/yyyy", "'yy' y"].map(hasTwoDigitYear), [true, false, false]);
});

Deno.test("Spark's casts read ISO 8601 only, and a date ignores what follows it", () => {
  assertReads({ spark: "date" }, {
    "1999": "1999-01-01",
    " 2024-1-5 x": "2024-01-05",
    "2024-12-31T23:00-05:00": "2024-12-31",
    "31/01/2024": null,
  });
  assertReads({ spark: "timestamp" }, {
    "2024-12-31T23:00:00-05:00": "2025-01-01 04:00:00",
    "2024-01-01 1:2:3.1234567": "2024-01-01 01:02:03.123456",
    "2024-01-01 24:00:00": null,
  });
});

Deno.test("a pattern reads back what it writes", async () => {
  const formats = fc.constantFrom("yyyy-DDD HH:mm:ss.SSS", "d MMMM y, h:m:s.SSS a XXX");
  const times = fc.integer({ min: Date.UTC(1000, 0), max: Date.UTC(9999, 0) });
  await fc.assert(
    fc.property(formats, times, (format, time) => {
      assert.equal(dateParser({ spark: "pattern", format })(dateFormatter(format)(time)), time);
    }),
    { seed: 1, numRuns: 500 },
  );
});

Deno.test("a format that cannot be read by is an error that says why", () => {
  const causes = {
    "%Y-%m": /strftime/,
    "yyyy-mm-dd": /minutes but no month/,
    "d d": /day twice/,
    "EEE d": /weekday/,
    "yyyy 'at": /never closed/,
    "yyyy G": /"G"/,
  };
  for (const [format, cause] of Object.entries(causes)) {
    assert.throws(() => dateParser({ spark: "pattern", format }), cause);
  }
});
