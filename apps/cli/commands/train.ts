import type { Command } from "commander";
import { counted, listed } from "@perspec/diagnostics";
import { trainModel } from "@perspec/loop";
import { encodeModel } from "@perspec/runtime";
import { isLeak, type Result } from "@perspec/statistics";
import { type EngineOptions, examples, withEngine, withSpec } from "../options.ts";
import { assertWritable, save } from "../save.ts";
import { listInputFiles, openSession } from "../session.ts";
import { printNote, printWarning } from "../terminal/messages.ts";
import { modelView } from "../terminal/model_view.ts";
import { formatLayers, formatValue } from "../terminal/plan_view.ts";
import { stdout } from "../terminal/streams.ts";
import { formatNumber, wrap } from "../terminal/text.ts";

interface Options extends EngineOptions {
  readonly out: string;
  readonly model?: string;
}

function showWinner({ verdict, warnings }: Result): void {
  stdout.print(...wrap(verdict, stdout.width), "");
  warnings.filter(isLeak).forEach(printWarning);
}

async function train(path: string, options: Options): Promise<void> {
  const { engine, experiment, watch } = await openSession(path, options);
  assertWritable([options.out], await listInputFiles(experiment));
  const { model, rows, skipped, history, tuned, warnings, notes = [] } = await watch((hooks) =>
    trainModel(engine, experiment, options.model, { ...hooks, onComparison: showWinner })
  );
  await save([[options.out, encodeModel(model)]]);

  for (const { stage, rows } of skipped) printNote(`${stage} left out ${counted(rows, "row")}.`);
  for (const note of notes) printNote(note);
  warnings.filter(({ code }) => !experiment.resolved.acknowledge.includes(code)).forEach(
    printWarning,
  );
  const { layers, lossHistory, stop } = history;
  const loss = lossHistory?.at(-1);
  const facts = [
    `Trained ${model.model.name} on ${counted(rows, "row")}`,
    ...layers ? [`layers ${formatLayers(layers)}`] : [],
    ...loss === undefined ? [] : [`last loss ${formatNumber(loss)}`],
    ...stop ? [stop === "converged" ? stop : `stopped by ${stop}`] : [],
  ];
  const choices = Object.entries(tuned ?? {}).map(([path, value]) =>
    `${path}: ${formatValue(value)}`
  );
  const sentences = [
    `${listed(facts)}.`,
    ...tuned ? [`tune chose ${choices.join(", ")}.`] : [],
  ];
  stdout.print(
    ...sentences.flatMap((sentence) => wrap(sentence, stdout.width)),
    ...modelView(model),
  );
}

export function declareTrain(program: Command): void {
  const command = program.command("train")
    .description("fit an experiment on all rows, and save its stages and model in one file")
    .requiredOption("--out <MODEL>", "the model file to write")
    .option("--model <NAME>", "which of several models to train; best compares them first");
  withEngine(withSpec(command))
    .addHelpText(
      "after",
      examples(
        "train specs/bank-marketing.yaml --out bank.model.json",
        "train specs/bank-compare.yaml --model best --out bank.model.json",
      ),
    )
    .action(train);
}
