import process from "node:process";
import { z } from "zod";
import { runProgram } from "./program.ts";
import { reportFailure } from "./terminal/failure.ts";

/** Runs the command line, and exits with its status. */
export async function main(): Promise<never> {
  // Standard output is for results, so a plugin's own prints go to standard error.
  console.log = console.info = console.debug = console.error;
  // Each schema is used once or twice, so compiling it would cost more than it saves.
  z.config({ jitless: true });
  // Exiting outright ends workers that are still busy, and any timer that a plugin left.
  return process.exit(await runProgram(Deno.args).then(() => 0, reportFailure));
}
