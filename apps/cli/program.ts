import { Command } from "commander";
import { VERSION } from "@perspec/api/host";
import { declareCheck } from "./commands/check.ts";
import { declareExport } from "./commands/export.ts";
import { declareImport } from "./commands/import.ts";
import { declareInit } from "./commands/init.ts";
import { declareInspect } from "./commands/inspect.ts";
import { declarePredict } from "./commands/predict.ts";
import { declareRun } from "./commands/run.ts";
import { declareServe } from "./commands/serve.ts";
import { declareStages } from "./commands/stages.ts";
import { declareTrain } from "./commands/train.ts";
import { examples } from "./options.ts";
import { limitPermissions } from "./permissions.ts";
import { stderr, stdout } from "./terminal/streams.ts";

const COMMANDS = [
  declareInspect,
  declareInit,
  declareCheck,
  declareRun,
  declareTrain,
  declarePredict,
  declareServe,
  declareExport,
  declareImport,
  declareStages,
];

/** On standard error, so that standard output is the version alone. Finding the kernel loads it. */
async function printKernel(): Promise<void> {
  stderr.print(`Kernel: ${(await import("@perspec/neural/native")).kernelDescription()}`);
}

/** Does what the arguments ask. It throws on failure, and never exits. */
export async function runProgram(args: readonly string[]): Promise<void> {
  const program = new Command("perspec")
    .description("Tabular classification experiments from one file, with Spark ML's numbers.")
    .version(VERSION, "-V, --version", "print the version, and the kernel in use")
    .helpOption("-h, --help", "print this help")
    .helpCommand("help [COMMAND]", "print a command's help")
    .showHelpAfterError("Add --help to see how it is used.")
    .configureOutput({
      writeOut: (text) => stdout.write(text),
      writeErr: (text) => stderr.write(text),
    })
    .exitOverride()
    .hook("preAction", (_, command) => {
      // serve does this itself, once its socket is open.
      if (command.name() === "serve") return;
      const { engine } = command.opts();
      limitPermissions(engine === "spark", engine === "local");
    })
    .addHelpText(
      "after",
      examples("init customers.csv --label churn --out churn.yaml", "run churn.yaml --out results"),
    );
  for (const declare of COMMANDS) declare(program);
  if (args[0] === "--version" || args[0] === "-V") await printKernel();
  await program.parseAsync(args, { from: "user" });
}
