import assert from "node:assert/strict";
import { defineError, defineNote, defineWarning } from "./diagnostic.ts";

const tooFew = defineError(
  "too-few",
  ({ count }) => ({ message: `Only ${count}`, hint: "Add one." }),
);

Deno.test("a declared error has its code, its data, its wording and its target", () => {
  assert.deepEqual(tooFew({ count: 1 }, { option: ["bins"] }), {
    severity: "error",
    code: "too-few",
    data: { count: 1 },
    message: "Only 1",
    hint: "Add one.",
    option: ["bins"],
  });
});

Deno.test("warnings and notes differ only in their severity", () => {
  const describe = ({ column }) => `${column} is constant.`;
  const common = { code: "constant", data: { column: "a" }, message: "a is constant." };
  for (const [severity, define] of [["warning", defineWarning], ["note", defineNote]]) {
    assert.deepEqual(define("constant", describe)({ column: "a" }), { severity, ...common });
  }
});

Deno.test("a diagnostic is recognised by its code, also after a round trip through JSON", () => {
  assert.ok(tooFew.is(JSON.parse(JSON.stringify(tooFew({ count: 1 })))));
  assert.ok(!tooFew.is({ code: "too-many", message: "Only 1" }));
});
