import assert from "node:assert/strict";
import { fakeScreen } from "../testing/terminal.ts";
import { grid } from "./grid.ts";

const TOWN = { title: "town", cells: ["Saarbrücken", "東京"] };
const ROWS = { title: "rows", cells: ["7", "1,200"], alignRight: true };

Deno.test("columns line up, whatever their script", () => {
  using _ = fakeScreen();
  assert.deepEqual(grid([TOWN, ROWS]), [
    "  town          rows",
    "  Saarbrücken      7",
    "  東京         1,200",
  ]);
});

Deno.test("in a narrow window, columns are clipped if they may be, and else dropped", () => {
  using _ = fakeScreen({ width: 16 });
  assert.deepEqual(grid([{ ...TOWN, minWidth: 5 }, ROWS]), [
    "  town      rows",
    "  Saarbr…      7",
    "  東京     1,200",
  ]);
  assert.deepEqual(grid([TOWN, ROWS]), [
    "  town",
    "  Saarbrücken",
    "  東京",
    "  and 1 more column",
  ]);
});
