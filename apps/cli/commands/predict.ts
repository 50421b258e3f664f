import type { Command } from "commander";
import { readModel } from "@perspec/api/load_model";
import { Predictor } from "@perspec/runtime";
import { registryFor, sourceFor } from "../data_source.ts";
import { type DataOptions, examples, withData } from "../options.ts";
import { predictFile } from "../predict_file.ts";
import { assertEnding, assertWritable, save } from "../save.ts";
import { printNotice } from "../terminal/messages.ts";
import { stdout } from "../terminal/streams.ts";

interface Options extends DataOptions {
  readonly out?: string;
}

async function predict(modelPath: string, dataPath: string, options: Options): Promise<void> {
  const { out } = options;
  if (out !== undefined) {
    assertWritable([out], [modelPath, dataPath]);
    assertEnding(out, "CSV", [".csv"]);
  }
  const trained = await readModel(modelPath);
  const registry = await registryFor(options);
  const predictor = await Predictor.load(trained, registry);
  const pieces = predictFile(predictor, sourceFor(dataPath, options), {
    readers: registry.all("reader"),
    report: printNotice,
  });
  if (out !== undefined) return save([[out, pieces]]);
  for await (const piece of pieces) stdout.write(piece);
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
