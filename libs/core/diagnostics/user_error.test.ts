import assert from "node:assert/strict";
import { UserError, withLocationAlias } from "./user_error.ts";

const location = { file: "e.yaml", line: 3, column: 7 };

Deno.test("the message has each problem with its location and its hint", () => {
  const { message } = new UserError([
    { message: "One", hint: "Fix it.", location },
    { message: "Two", location: { file: "d.csv", line: 2 } },
    { message: "Three", location: { file: "d.csv" } },
    { message: "Four" },
  ]);
  assert.equal(message, "e.yaml:3:7: One\n  Fix it.\nd.csv:2:1: Two\nd.csv: Three\nFour");
});

Deno.test("a string is a problem with only a message", () => {
  assert.deepEqual(new UserError("Wrong").problems, [{ message: "Wrong" }]);
});

Deno.test("place, the deprecated name of location, is both accepted and filled in", () => {
  const expected = { message: "Wrong", location, place: location };
  for (const given of [{ location }, { place: location }, { location, place: { file: "old" } }]) {
    assert.deepEqual(new UserError({ message: "Wrong", ...given }).problems, [expected]);
  }
  assert.equal(withLocationAlias({ ...expected, location: undefined }).place, undefined);
});

Deno.test("an error from another copy of the library is a UserError", async () => {
  const copy = await import("./user_error.ts?copy");
  assert.notEqual(copy.UserError, UserError);
  assert.ok(new copy.UserError("Wrong") instanceof UserError);
  assert.ok(!(new Error("Wrong") instanceof UserError));
  assert.ok(!({ name: "UserError", problems: [] } instanceof UserError));
});
