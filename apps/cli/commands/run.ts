import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import type { Content } from "@perspec/io";
import { type PlanSummary, resultOf } from "@perspec/runner";
import { type EngineOptions, examples, withEngine, withSpec } from "../options.ts";
import { reportOf } from "../report.ts";
import { assertWritable, save } from "../save.ts";
import { inputsOf, openSession } from "../session.ts";
import { headView, schemaView } from "../terminal/data_view.ts";
import { printNote, printWarning } from "../terminal/messages.ts";
import { labelView } from "../terminal/plan_view.ts";
import { resultView } from "../terminal/result_view.ts";
import { stdout } from "../terminal/streams.ts";

interface Options extends EngineOptions {
  readonly json?: boolean;
  readonly out?: string;
}

const OUTPUTS = ["result.json", "predictions.csv", "report.html"];

function showData({ plan, rows, head }: PlanSummary): void {
  stdout.print(
    ...schemaView(plan.schema, rows),
    ...headView(plan.schema, head),
    ...labelView(plan),
  );
}

function noteNoPredictions(path: string): void {
  printNote("There is no predictions.csv, because the rows stay on the cluster.");
  if (existsSync(path)) printNote(`${path} is from an earlier run.`);
}

async function run(path: string, options: Options): Promise<void> {
  const { engine, experiment, watch } = await openSession(path, options);
  const { out } = options;
  const outputs = out === undefined ? [] : OUTPUTS.map((name) => join(out, name));
  assertWritable(outputs, inputsOf(experiment));

  const trial = await watch(
    (hooks) => engine.run(experiment, hooks),
    options.json ? undefined : showData,
  );
  const result = await resultOf(trial, experiment.registry);
  const json = `${JSON.stringify(result, null, 2)}\n`;

  // The files come first: a reader that closes the pipe early must not cost them.
  try {
    if (out === undefined) return;
    const [resultPath, predictionsPath, reportPath] = outputs;
    const report = await reportOf(result, trial, experiment, {
      engine: engine.name,
      overrides: options.set ?? [],
    });
    const files: [string, Content][] = [[resultPath, json], [reportPath, report]];
    if (trial.predictions) files.splice(1, 0, [predictionsPath, trial.predictions()]);
    else noteNoPredictions(predictionsPath);
    await save(files);
  } finally {
    if (options.json) stdout.write(json);
    else stdout.print(...resultView(result, trial.pipelines.map(({ samples }) => samples)));
    const saidEarlier = new Set(trial.plan.warnings.map(({ message }) => message));
    result.warnings.filter(({ message }) => !saidEarlier.has(message)).forEach(printWarning);
  }
}

export function declareRun(program: Command): void {
  const command = program.command("run")
    .description("run an experiment, and say how good its models are")
    .option("--json", "print the result as JSON, and nothing else")
    .option("--out <DIR>", `write ${OUTPUTS.join(", ")} there`);
  withEngine(withSpec(command))
    .addHelpText(
      "after",
      examples(
        "run specs/bank-marketing.yaml --out results",
        "run specs/multiclass.yaml --set model.mlp.maxIter=500 --json",
      ),
    )
    .action(run);
}
