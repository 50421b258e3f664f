/** Scores `auto` beside default CatBoost and LightGBM on public sets, and prints the tables. */
import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { join, resolve } from "node:path";
import { Command, Option } from "commander";
import { HALVES, PUBLIC_FOLDER, publicSets, runPython } from "../public_sets.ts";
import { scoreAuto } from "./score_auto.ts";
import { type ScoredSet, setsTable, summaryTable } from "./tables.ts";

async function main({ folder, half }: { folder: string; half?: string }): Promise<void> {
  const read = (...path: string[]) => JSON.parse(readFileSync(join(folder, ...path), "utf8"));
  const sets = (await publicSets(folder)).filter((set) => !half || set.half === half);
  await runPython("score_boosters.py", folder);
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
  .option("--folder <PATH>", "where the sets and the peers' scores are kept", PUBLIC_FOLDER)
  .addOption(new Option("--half <NAME>", "score only one half of the sets").choices(HALVES))
  .action(main)
  .parseAsync(Deno.args, { from: "user" });
