import { z } from "zod";
import { damaged } from "./errors.ts";
import { readLearnedRow, type SavedStage } from "./saved_stage.ts";

const JAVA_INTEGER = /^(0|-?[1-9]\d*)$/;
const JAVA_DOUBLE = /^-?((0|[1-9]\d*)\.(0|\d*[1-9])|[1-9]\.(0|\d*[1-9])E-?\d+|Infinity)$|^NaN$/;
const SQL_DECIMAL = /^-?(0|[1-9]\d*)\.\d+$/;

/** The texts that a StringIndexer numbers in one of its columns, by index. */
export async function readIndexerLabels(stage: SavedStage, position: number): Promise<string[]> {
  const shape = z.object({ labelsArray: z.array(z.array(z.string())) });
  const labels = (await readLearnedRow(stage, shape)).labelsArray[position];
  if (!labels) throw damaged(stage.folder, "it has labels for fewer columns than it names");
  return labels;
}

/**
 * Whether these are what Spark makes of a column of numbers, which it indexes as text. They are
 * then matched as numbers, so that `1` in a file finds the category `1.0`.
 */
export function areNumberLabels(labels: readonly string[]): boolean {
  const places = (label: string): number => label.length - label.indexOf(".");
  const spellings = [
    (label: string) => JAVA_INTEGER.test(label) && Number.isSafeInteger(Number(label)),
    (label: string) => JAVA_DOUBLE.test(label),
    (label: string) => SQL_DECIMAL.test(label) && places(label) === places(labels[0]),
  ];
  const areDistinct = new Set(labels.map(Number)).size === labels.length;
  return areDistinct && spellings.some((spelling) => labels.every(spelling));
}
