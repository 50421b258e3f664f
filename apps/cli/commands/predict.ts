import type { Command } from "commander";
import { readModel } from "@perspec/api/load_model";
import { registryFor, sourceFor } from "../data_source.ts";
import { type DataOptions, examples, withData } from "../options.ts";
import { predictFile } from "../predict_file.ts";
import { assertEnding, assertWritable, save } from "../save.ts";
import { printNote, printWarning } from "../terminal/messages.ts";
import { stdout } from "../terminal/streams.ts";

interface Options extends DataOptions {
  readonly out?: string;
}

async function predict(modelPath: string, dataPath: string, options: Options): Promise<void> {
  const trained = await readModel(modelPath);
  const registry = await registryFor(options);
  const pieces = predictFile(trained, registry, sourceFor(dataPath, options), {
    note: printNote,
    warning: printWarning,
  });
  if (options.out === undefined) {
    for await (const piece of pieces) stdout.write(piece);
    return;
  }
  assertWritable([options.out], [modelPath, dataPath]);
  assertEnding(options.out, "CSV", [".csv"]);
  await save([[options.out, pieces]]);
}

export function declarePredict(program: Command): void {
  const command = program.command("predict")
    .description("score raw rows with a saved model, as CSV")
    .argument("<MODEL>", "a file from train or import")
    .option("--out <CSV>", "write there, not to standard output");
  withData(command)
    .addHelpText(
      "after",
      examples("predict bank.model.json datasets/bank-full.csv --out scores.csv"),
    )
    .action(predict);
}
