import assert from "node:assert/strict";
import * as fc from "fast-check";
import * as calendar from "./calendar.ts";

const { addMonths, calendarDate, DAY, HOUR, midnight, validDate } = calendar;
const EPOCH = Temporal.PlainDate.from("1970-01-01");
const daysSince1970 = fc.oneof(
  fc.integer({ min: -99e6, max: 99e6 }),
  fc.integer({ min: -750_000, max: 50_000 }),
);

Deno.test("a day's parts, and adding months to it, agree with Temporal", async () => {
  await fc.assert(
    fc.property(daysSince1970, fc.integer({ min: -3000, max: 3000 }), (days, months) => {
      const date = EPOCH.add({ days });
      const { year, month, day } = date;
      const time = days * DAY + 23 * HOUR + 0.5;
      assert.deepEqual(calendarDate(time), { year, month, day });
      assert.equal(midnight(year, month, day), days * DAY);
      assert.equal(calendar.weekday(time) + 1, date.dayOfWeek);
      assert.equal(calendar.dayOfYear(time), date.dayOfYear);
      assert.equal(calendar.weekOfYear(time), date.weekOfYear);
      assert.equal(calendar.daysInMonth(year, month), date.daysInMonth);
      const later = date.add({ months }).since(date).days * DAY;
      assert.equal(addMonths(days * DAY + HOUR, months), days * DAY + HOUR + later);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

Deno.test("every day of five centuries agrees with Date", () => {
  for (let time = Date.UTC(1599, 0); time < Date.UTC(2101, 0); time += DAY) {
    const { year, month, day } = calendarDate(time);
    assert.ok(Date.UTC(year, month - 1, day) === time && day === new Date(time).getUTCDate());
    assert.ok(midnight(year, month, day) === time && calendarDate(time + DAY - 0.5).day === day);
  }
});

Deno.test("the calendar reaches the ends of Spark's dates, which are those of 32 bits of days", () => {
  assert.deepEqual(calendarDate((2 ** 31 - 1) * DAY), { year: 5_881_580, month: 7, day: 11 });
  assert.equal(midnight(-5_877_641, 6, 23), -(2 ** 31) * DAY);
});

Deno.test("a day that does not exist is NaN", () => {
  const days = [[1900, 2, 29], [2023, 2, 29], [2024, 4, 31], [2024, 13, 1], [2024, 1, 0]];
  for (const day of days) assert.equal(validDate(...day), NaN, `${day}`);
  assert.equal(validDate(2000, 2, 29), Date.UTC(2000, 1, 29));
});
