/**
 * Measures what each fast path gains: it switches the path off in a copy of the checkout, and times
 * both. The product has no switches, so a module in `cases/` lists the edits; see `FastPath`.
 *
 * @module
 */
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { Argument, Command } from "commander";
import { compareCheckouts, formatComparison } from "../compare/compare_checkouts.ts";
import { ROOT } from "../paths.ts";
import { editedFiles, type FastPath, loadFastPaths } from "./fast_path.ts";

const NOT_COPIED = /^(\..*|node_modules|dist|testdata)$/;

function copyWithout(fastPath: FastPath): string {
  const copy = mkdtempSync(join(tmpdir(), "perspec-fast-path-"));
  cpSync(ROOT, copy, {
    recursive: true,
    filter: (path) => path === ROOT || !NOT_COPIED.test(basename(path)),
  });
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));
  for (const [path, text] of editedFiles(fastPath)) writeFileSync(join(copy, path), text);
  if (fastPath.kernel) {
    const flags = ["--allow-all", "--no-lock", "--node-modules-dir=manual"];
    const build = ["run", ...flags, "tools/kernels/build.ts", fastPath.kernel];
    execFileSync(Deno.execPath(), build, { cwd: copy });
  }
  return copy;
}

const FAST_PATHS = await loadFastPaths();

await new Command("deno task bench:fast-paths")
  .description("Times each fast path on and off. Its gain is the share of the time that it saves.")
  .addArgument(new Argument("[NAME...]", "default: all").choices(Object.keys(FAST_PATHS)))
  .option("--rounds <N>", "how often to run each side", Number, 10)
  .action(async (names: string[], { rounds }: { rounds: number }) => {
    for (const name of names.length > 0 ? names : Object.keys(FAST_PATHS)) {
      const copy = copyWithout(FAST_PATHS[name]);
      try {
        for (const row of FAST_PATHS[name].benchmarks) {
          const comparison = await compareCheckouts([ROOT, copy], row, rounds);
          const gain = `gain ${(100 * (1 - comparison.ratio)).toFixed(1)}%`;
          console.log(`${name}, ${row}: ${formatComparison(comparison, ["on", "off"])}; ${gain}`);
        }
      } finally {
        rmSync(copy, { recursive: true });
      }
    }
  })
  .parseAsync(Deno.args, { from: "user" });
