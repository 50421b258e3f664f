/** Scores `auto` beside default CatBoost and LightGBM on public sets, and prints the tables. */
import { existsSync, readFileSync } from "node:fs";
import { cpus } from "node:os";
import { join, resolve } from "node:path";
import { Command, Option } from "commander";
import { runOnce } from "../measure.ts";
import { BENCH, CACHE } from "../paths.ts";
import { pythonEnvironment } from "../programs.ts";
import { scoreAuto } from "./score_auto.ts";
import { HALVES, type PublicSet, type ScoredSet, setsTable, summaryTable } from "./tables.ts";

async function runPython(script: string, folder: string): Promise<void> {
  console.error(`Running ${script}`);
  const command = ["python", join(BENCH, "peers", script), folder];
  await runOnce({ command, env: await pythonEnvironment() });
}

async function main({ folder, half }: { folder: string; half?: string }): Promise<void> {
  const read = (...path: string[]) => JSON.parse(readFileSync(join(folder, ...path), "utf8"));
  if (!existsSync(join(folder, "sets.json"))) await runPython("public_sets.py", folder);
  await runPython("score_boosters.py", folder);
  const sets = (read("sets.json") as PublicSet[]).filter((set) => !half || set.half === half);
  const scored = sets.map((set): ScoredSet => {
    const auto = scoreAuto(resolve(folder, set.name), set);
    console.error(set.name, JSON.stringify(auto));
    const [catboost, lightgbm] = ["catboost", "lightgbm"].map((p) => read(set.name, `${p}.json`));
    return { ...set, auto, catboost, lightgbm };
  });
  console.log(`${cpus()[0].model}, Deno ${Deno.version.deno}`);
  console.log(`\n${summaryTable(scored, "catboost")}\n\n${summaryTable(scored, "lightgbm")}`);
  for (const [name, own] of Map.groupBy(scored, (set) => set.half)) {
    console.log(`\n#### The ${name} sets\n\n${setsTable(own)}`);
  }
}

await new Command("deno task bench:accuracy")
  .description("Scores auto beside CatBoost and LightGBM on public sets. It needs Python.")
  .option("--folder <PATH>", "where the sets and the peers' scores are kept", join(CACHE, "public"))
  .addOption(new Option("--half <NAME>", "score only one half of the sets").choices(HALVES))
  .action(main)
  .parseAsync(Deno.args, { from: "user" });
