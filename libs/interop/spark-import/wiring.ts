import { z } from "zod";
import { quoted } from "@perspec/diagnostics";
import { cannotImport } from "./errors.ts";
import { paramsOf, type SavedStage } from "./saved_stage.ts";
import { selectWires } from "./select_statement.ts";

/** One column that a stage makes. */
export interface Wire {
  readonly inputs: readonly string[];
  readonly output: string;
  /** Its position among the stage's outputs, and so in what the stage learned. */
  readonly position: number;
  /** In an `SQLTransformer`: what it is computed by. */
  readonly expr?: string;
}

/** A stage with those of its outputs that are of use. */
export interface WiredStage extends SavedStage {
  readonly wires: readonly Wire[];
}

/** A column's name. Spark wants backticks around one with a dot in it. */
export const columnName = z.string().transform((name) =>
  /^`.*`$/s.test(name) ? name.slice(1, -1).replaceAll("``", "`") : name
);

/** What a stage reads and makes, in its single-column and its multi-column form alike. */
function wiresOf(stage: SavedStage): Wire[] {
  const names = z.array(columnName);
  if (stage.kind === "VectorAssembler") {
    const { inputCols, outputCol } = paramsOf(stage, { inputCols: names, outputCol: columnName });
    return [{ inputs: inputCols, output: outputCol, position: 0 }];
  }
  if (stage.params.inputCols === undefined) {
    const { inputCol, outputCol } = paramsOf(stage, {
      inputCol: columnName,
      outputCol: columnName,
    });
    return [{ inputs: [inputCol], output: outputCol, position: 0 }];
  }
  const { inputCols } = paramsOf(stage, { inputCols: names });
  const { outputCols } = paramsOf(stage, { outputCols: names.length(inputCols.length) });
  return inputCols.map((name, i) => ({ inputs: [name], output: outputCols[i], position: i }));
}

/** The stages with all their outputs. */
export async function wired(stages: readonly SavedStage[]): Promise<WiredStage[]> {
  const done: WiredStage[] = [];
  for (const stage of stages) {
    const made = done.flatMap(({ wires }) => wires.map(({ output }) => output));
    const wires = stage.kind === "SQLTransformer" ? await selectWires(stage, made) : wiresOf(stage);
    done.push({ ...stage, wires });
  }
  return done;
}

/** The stages, and the columns within them, that a column is made from. */
export function stagesBehind(column: string, stages: readonly WiredStage[]): WiredStage[] {
  const needed = new Set([column]);
  const kept: WiredStage[] = [];
  for (const stage of stages.toReversed()) {
    const wires = stage.wires.filter(({ output }) => needed.has(output));
    // One that makes no needed column may still have a WHERE to warn of.
    if (wires.length === 0 && stage.kind !== "SQLTransformer") continue;
    if (stage.kind === "IndexToString") {
      const why = `the features are made from its output ${quoted(wires[0].output)}`;
      throw cannotImport(stage, why, "Use IndexToString only to name the predictions.");
    }
    for (const { output } of wires) needed.delete(output);
    for (const name of wires.flatMap(({ inputs }) => inputs)) needed.add(name);
    kept.unshift({ ...stage, wires });
  }
  return kept;
}
