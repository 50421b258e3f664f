import type { Command } from "commander";
import { counted, listed } from "@perspec/diagnostics";
import { choosePipeline } from "@perspec/runner";
import { encodeModel } from "@perspec/runtime";
import { type EngineOptions, examples, withEngine, withSpec } from "../options.ts";
import { assertWritable, save } from "../save.ts";
import { inputsOf, openSession } from "../session.ts";
import { printNote, printWarning } from "../terminal/messages.ts";
import { modelView } from "../terminal/model_view.ts";
import { showLayers } from "../terminal/plan_view.ts";
import { stdout } from "../terminal/streams.ts";
import { shortNumber, wrap } from "../terminal/text.ts";

interface Options extends EngineOptions {
  readonly out: string;
  readonly model?: string;
}

async function train(path: string, options: Options): Promise<void> {
  const { engine, experiment, watch } = await openSession(path, options);
  assertWritable([options.out], inputsOf(experiment));
  const { model, rows, skipped, history, warnings } = await watch((hooks) =>
    engine.train(experiment, (plan) => choosePipeline(plan, options.model), hooks)
  );
  await save([[options.out, encodeModel(model)]]);

  for (const { stage, rows } of skipped) printNote(`${stage} left out ${counted(rows, "row")}.`);
  warnings.forEach(printWarning);
  const { layers, lossHistory, stop } = history;
  const loss = lossHistory?.at(-1);
  const facts = [
    `Trained ${model.model.name} on ${counted(rows, "row")}`,
    ...layers ? [`layers ${showLayers(layers)}`] : [],
    ...loss === undefined ? [] : [`last loss ${shortNumber(loss)}`],
    ...stop ? [stop === "converged" ? stop : `stopped by ${stop}`] : [],
  ];
  stdout.print(...wrap(`${listed(facts)}.`, stdout.width), ...modelView(model));
}

export function declareTrain(program: Command): void {
  const command = program.command("train")
    .description("fit an experiment on all rows, and save its stages and model in one file")
    .requiredOption("--out <MODEL>", "the model file to write")
    .option("--model <NAME>", "which model to train, if the experiment has several");
  withEngine(withSpec(command))
    .addHelpText("after", examples("train specs/bank-marketing.yaml --out bank.model.json"))
    .action(train);
}
