import { z } from "zod";
import type { Warning } from "@perspec/diagnostics";
import type { FittedCall } from "@perspec/runtime";
import type { ColumnTracker } from "../column_tracker.ts";
import type { StageWithOutputs } from "../stage_outputs.ts";

/** Turns one of Spark's stages into built-in ones that give the same answers. */
export type Translator = (
  stage: StageWithOutputs,
  columns: ColumnTracker,
  warn: (warning: Warning) => void,
) => Promise<FittedCall[]> | FittedCall[];

export const invalidHandling = z.enum(["error", "skip", "keep"]);

/** The options that name the columns of a stage that takes several. */
export function columnsOptions(
  { outputs }: StageWithOutputs,
): { columns: string[]; as: string[] } {
  return {
    columns: outputs.map(({ inputs }) => inputs[0]),
    as: outputs.map(({ output }) => output),
  };
}

/** The same for a stage that takes one. */
export function columnOptions(
  { outputs: [{ inputs, output }] }: StageWithOutputs,
): { column: string; as: string } {
  return { column: inputs[0], as: output };
}
