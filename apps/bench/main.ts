/** Runs Perspec and its peers on the same work, one after another, and prints the figures. */
import { availableParallelism, cpus, totalmem } from "node:os";
import { Argument, Command } from "commander";
import { predict, reading, rows } from "./cases/data.ts";
import { sparse, strong, threads, wide } from "./cases/training.ts";
import { bank, engines, iris } from "./cases/tutorials.ts";
import type { Contest } from "./contest.ts";
import { measure } from "./measure.ts";
import { resultsTable } from "./results_table.ts";

const CONTESTS: Readonly<Record<string, Contest>> = {
  bank,
  iris,
  threads,
  wide,
  strong,
  rows,
  sparse,
  reading,
  predict,
  engines,
};

async function hold({ title, entrants }: Contest, withSpark: boolean): Promise<void> {
  const results = [];
  for (const { name, needsSpark, program } of entrants) {
    if (needsSpark && !withSpark) continue;
    console.error(`${title}: ${name}`);
    results.push({ name, ...await measure(await program()) });
  }
  console.log(`\n### ${title}\n\n${resultsTable(results)}`);
}

await new Command("deno task bench")
  .description(
    "Benchmarks Perspec beside its peers. It needs Python, Node and, for Spark, Java 17.",
  )
  .addArgument(new Argument("[CONTEST...]", "default: all").choices(Object.keys(CONTESTS)))
  .option("--no-spark", "leave out Spark, which takes most of the time")
  .action(async (names: string[], { spark }: { spark: boolean }) => {
    console.log(
      `${cpus()[0].model}, ${availableParallelism()} cores, ` +
        `${Math.round(totalmem() / 2 ** 30)} GiB, Deno ${Deno.version.deno}`,
    );
    for (const name of names.length > 0 ? names : Object.keys(CONTESTS)) {
      await hold(CONTESTS[name], spark);
    }
  })
  .parseAsync(Deno.args, { from: "user" });
