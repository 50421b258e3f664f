import { CommanderError } from "commander";
import { WorkerError } from "@perspec/compute/pool";
import { counted, UserError } from "@perspec/diagnostics";
import { PluginError } from "@perspec/plugin";
import { printProblem } from "./messages.ts";
import { stderr } from "./streams.ts";

const USER_ERROR = 2;
const OTHER_FAILURE = 1;

/** Prints the error, and returns the exit status. Only our own bugs get a stack trace. */
export function reportFailure(error: unknown): number {
  // Commander has printed its message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : USER_ERROR;
  if (error instanceof UserError) {
    error.problems.forEach((problem, i) => {
      if (i > 0) stderr.print("");
      printProblem(problem);
    });
    if (error.problems.length > 1) {
      stderr.print("", `Found ${counted(error.problems.length, "error")}.`);
    }
    return USER_ERROR;
  }
  if (error instanceof PluginError || error instanceof WorkerError) printProblem(error);
  else stderr.print(`perspec failed: ${error instanceof Error ? error.stack : error}`);
  return OTHER_FAILURE;
}
