import type { Command } from "commander";
import { builtInRegistry } from "@perspec/api/host";
import { readModel } from "@perspec/api/load_model";
import { onnxOf } from "../on_demand.ts";
import { examples } from "../options.ts";
import { assertWritable, save } from "../save.ts";

async function exportModel(path: string, { onnx }: { readonly onnx: string }): Promise<void> {
  assertWritable([onnx], [path]);
  await save([[onnx, await onnxOf(await readModel(path), await builtInRegistry())]]);
}

export function declareExport(program: Command): void {
  program.command("export")
    .description("write a saved model's whole pipeline as ONNX")
    .argument("<MODEL>", "a file from train or import")
    .requiredOption("--onnx <FILE>", "the ONNX file to write")
    .addHelpText("after", examples("export bank.model.json --onnx bank.onnx"))
    .action(exportModel);
}
