import assert from "node:assert/strict";
import { UserError } from "@perspec/diagnostics";
import { fakeScreen } from "../testing/terminal.ts";
import { reportFailure } from "./failure.ts";

const at = (text, column) => ({ file: "e.yaml", line: 3, column, excerpt: { text, length: 3 } });

Deno.test("a user's errors get their location, a caret, a hint and status 2", () => {
  using screen = fakeScreen();
  const first = { message: "No such column", hint: "Is it age?", location: at("東京: agr", 5) };
  assert.equal(reportFailure(new UserError([first, { message: "No label" }])), 2);
  assert.deepEqual(screen.err.split("\n"), [
    "e.yaml:3:5: error: No such column",
    " 3 | 東京: agr",
    "   |       ^^^",
    "  Is it age?",
    "",
    "error: No label",
    "",
    "Found 2 errors.",
    "",
  ]);
  assert.equal(screen.out, "");
});

Deno.test("a long source line is shown from near the caret", () => {
  using screen = fakeScreen({ width: 40 });
  reportFailure(new UserError({ message: "Bad", location: at(`${"x".repeat(200)}agr`, 201) }));
  const [, source, caret] = screen.err.split("\n");
  assert.ok(source.length <= 40);
  assert.equal(source.indexOf("agr"), caret.indexOf("^^^"));
});

Deno.test("a message is wrapped on a terminal, and one line elsewhere", () => {
  for (const [isTerminal, lines] of [[true, 2], [false, 1]]) {
    using screen = fakeScreen({ width: 30, isTerminal });
    reportFailure(new UserError({ message: "one two three four five six seven" }));
    assert.equal(screen.err.trimEnd().split("\n").length, lines);
  }
});

Deno.test("a bug gets its stack trace and status 1", () => {
  using screen = fakeScreen();
  assert.equal(reportFailure(new TypeError("oops")), 1);
  assert.match(screen.err, /^perspec failed: TypeError: oops\n\s+at /);
});
