import { z } from "zod";
import type { Warning } from "@perspec/diagnostics";
import type { FittedCall } from "@perspec/runtime";
import type { Columns } from "../columns.ts";
import type { WiredStage } from "../wiring.ts";

/** Turns one of Spark's stages into built-in ones that give the same answers. */
export type Translator = (
  stage: WiredStage,
  columns: Columns,
  warn: (warning: Warning) => void,
) => Promise<FittedCall[]> | FittedCall[];

export const invalidHandling = z.enum(["error", "skip", "keep"]);

/** The options that name the columns of a stage that takes several. */
export function naming({ wires }: WiredStage): { columns: string[]; as: string[] } {
  return { columns: wires.map(({ inputs }) => inputs[0]), as: wires.map(({ output }) => output) };
}

/** The same for a stage that takes one. */
export function single(
  { wires: [{ inputs, output }] }: WiredStage,
): { column: string; as: string } {
  return { column: inputs[0], as: output };
}
