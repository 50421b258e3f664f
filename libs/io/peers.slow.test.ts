import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readData, readers } from "./mod.ts";
import { rowsOf } from "./testing/read.ts";

const python = Deno.env.get("PERSPEC_PYTHON");

Deno.test(
  "files from pyarrow, openpyxl and deltalake give their values",
  { ignore: !python },
  async (t) => {
    const folder = mkdtempSync(join(tmpdir(), "perspec-"));
    try {
      const script = join(import.meta.dirname, "testing/write_peers.py");
      const files = JSON.parse(execFileSync(python, [script, folder], { encoding: "utf8" }));
      for (const [name, expected] of Object.entries(files)) {
        await t.step(name, async () => {
          const rows = rowsOf((await readData({ path: join(folder, name) }, readers)).table);
          // A folder's rows have no order of their own.
          const isFolder = !name.includes(".");
          assert.deepEqual(isFolder ? rows.sort() : rows, isFolder ? expected.sort() : expected);
        });
      }
    } finally {
      rmSync(folder, { recursive: true });
    }
  },
);
