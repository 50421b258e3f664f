import { type Column, columnLength, type Field, missingCount, textsOf } from "@perspec/table";
import type { FittedCall, InputStatistics, ModelInput } from "../trained_model.ts";
import { NumberSummary } from "./number_summary.ts";

/** A column with more distinct texts than this does not list them as its categories. */
export const MAX_TEXTS = 1000;

/** Few digits, so that a model file does not depend on the last bit of an engine's logarithm. */
function rounded(value: number): number {
  return Number(value.toFixed(4));
}

function computeStatistics(column: Column): InputStatistics {
  const missingShare = missingCount(column) / Math.max(columnLength(column), 1);
  const { count, min, max, nonZero, logMean, logDeviation } = new NumberSummary().add(column);
  return {
    missingShare,
    ...count > 0 && { min: min + 0, max: max + 0 },
    ...nonZero > 0 && { logMean: rounded(logMean) + 0, logDeviation: rounded(logDeviation) },
  };
}

/** Describes a raw training column, so that new rows can be read like it and compared with it. */
export function modelInput(
  { name, type, width, missingMarkers, reading }: Field,
  column: Column,
): ModelInput {
  const hasFewTexts = column.type === "text" && column.dictionary.length <= MAX_TEXTS;
  const texts = hasFewTexts ? textsOf(column.dictionary) : undefined;
  return {
    name,
    type,
    width,
    missingMarkers,
    reading,
    texts,
    statistics: computeStatistics(column),
  };
}

function collectTexts(state: unknown, found: Set<string>): void {
  if (typeof state === "string") found.add(state);
  if (typeof state !== "object" || state === null || ArrayBuffer.isView(state)) return;
  if (!Array.isArray(state)) Object.keys(state).forEach((key) => found.add(key));
  for (const value of Object.values(state)) collectTexts(value, found);
}

/**
 * The inputs with only those texts that the stages have stored anyway. A column whose texts they
 * mostly do not store, such as free text or an id, has no categories and lists none.
 */
export function withoutUnusedTexts(
  inputs: readonly ModelInput[],
  stages: readonly Pick<FittedCall, "state">[],
): ModelInput[] {
  const stored = new Set<string>();
  for (const { state } of stages) collectTexts(state, stored);
  return inputs.map(({ texts = [], ...input }) => {
    const kept = texts.filter((text) => stored.has(text));
    return kept.length > texts.length / 2 ? { ...input, texts: kept } : input;
  });
}
