/** Runs Perspec and its peers on the same work, one after another, and prints the figures. */
import { availableParallelism, cpus, totalmem } from "node:os";
import { Argument, Command } from "commander";
import type { Benchmark } from "./benchmark.ts";
import { loadBenchmarks } from "./benchmarks.ts";
import { measure } from "./measure.ts";
import { resultsTable } from "./results_table.ts";

const BENCHMARKS = await loadBenchmarks();

async function runBenchmark(
  { title, implementations }: Benchmark,
  withSpark: boolean,
): Promise<void> {
  const results = [];
  for (const { name, needsSpark, program } of implementations) {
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
  .addArgument(new Argument("[BENCHMARK...]", "default: all").choices(Object.keys(BENCHMARKS)))
  .option("--no-spark", "leave out Spark, which takes most of the time")
  .action(async (names: string[], { spark }: { spark: boolean }) => {
    console.log(
      `${cpus()[0].model}, ${availableParallelism()} cores, ` +
        `${Math.round(totalmem() / 2 ** 30)} GiB, Deno ${Deno.version.deno}`,
    );
    for (const name of names.length > 0 ? names : Object.keys(BENCHMARKS)) {
      await runBenchmark(BENCHMARKS[name], spark);
    }
  })
  .parseAsync(Deno.args, { from: "user" });
