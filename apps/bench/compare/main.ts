/** Times this checkout against an earlier commit, on the same benchmarks in the same run. */
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { ROOT } from "../paths.ts";
import { compareCheckouts, formatComparison } from "./compare_checkouts.ts";

function checkOut(revision: string): string {
  const commit = execFileSync("git", ["rev-parse", "--verify", "--end-of-options", revision], {
    cwd: ROOT,
    encoding: "utf8",
  }).trim();
  const folder = join(tmpdir(), `perspec-${commit}`);
  if (!existsSync(folder)) execFileSync("git", ["clone", "--quiet", "--no-checkout", ROOT, folder]);
  execFileSync("git", ["checkout", "--quiet", "--force", commit], { cwd: folder });
  execFileSync(Deno.execPath(), ["install", "--quiet"], { cwd: folder });
  return folder;
}

await new Command("deno task bench:compare")
  .description("Times this checkout against an earlier commit.")
  .argument("<REVISION>", "the commit to compare with")
  .argument("[BENCHMARK...]", "the first row of each is timed", ["bank", "iris", "wide"])
  .option("--rounds <N>", "how often to run each side", Number, 10)
  .action(async (revision: string, names: string[], { rounds }: { rounds: number }) => {
    const earlier = checkOut(revision);
    for (const name of names) {
      const comparison = await compareCheckouts([ROOT, earlier], name, rounds);
      console.log(`${name}: ${formatComparison(comparison, ["now", revision])}`);
    }
  })
  .parseAsync(Deno.args, { from: "user" });
