import assert from "node:assert/strict";
import { Notices } from "./notices.ts";

const messages = (notices) => notices.map(({ message }) => message);

Deno.test("a later notice about the same thing replaces the earlier one, in its position", () => {
  const about = (column, count) => ({
    code: "gaps",
    data: { column, count },
    message: column + count,
  });
  const notices = new Notices().add(about("a", 1), about("b", 1), about("a", 2));
  assert.deepEqual(messages(notices.all), ["a2", "b1"]);
});

Deno.test("the code, the column, the stage and the subject each tell notices apart", () => {
  const data = [{}, { column: "a" }, { stage: "a" }, { subject: "a" }];
  const all = ["x", "y"].flatMap((code) => data.map((data) => ({ code, data, message: "Same." })));
  assert.deepEqual(new Notices().add(...all).all, all);
});

Deno.test("notices without data are merged only if their messages are equal", () => {
  const notices = new Notices().add(
    ...["A.", "B.", "A."].map((message) => ({ code: "x", message })),
  );
  assert.deepEqual(messages(notices.all), ["A.", "B."]);
});

Deno.test("a notice without a severity is a warning", () => {
  const notices = new Notices().add(
    { severity: "note", code: "a", message: "Note." },
    { severity: "warning", code: "b", message: "Warning." },
    { code: "c", message: "Plain." },
  );
  assert.deepEqual(messages(notices.notes), ["Note."]);
  assert.deepEqual(messages(notices.warnings), ["Warning.", "Plain."]);
});
