import type { Command } from "commander";
import { encodeModel, importFromSpark } from "@perspec/api/internal";
import { examples } from "../options.ts";
import { assertWritable, save } from "../save.ts";
import { modelView } from "../terminal/model_view.ts";
import { stdout } from "../terminal/streams.ts";

async function importModel(folder: string, { out }: { readonly out: string }): Promise<void> {
  assertWritable([out], []);
  const model = await importFromSpark(folder);
  await save([[out, encodeModel(model)]]);
  stdout.print(...modelView(model));
}

export function declareImport(program: Command): void {
  program.command("import")
    .description("turn a model that Spark saved into a model file, with no JVM")
    .argument("<SPARK_MODEL_DIR>", "a PipelineModel or a perceptron model, from Spark 3.5 or 4")
    .requiredOption("--out <MODEL>", "the model file to write")
    .addHelpText("after", examples("import spark-pipeline --out churn.model.json"))
    .action(importModel);
}
