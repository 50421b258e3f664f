import type { VectorColumn } from "@perspec/table";
import type { TreesState } from "./state.ts";

/** The state with the names of the categories of the features that it splits on. */
export function withCategoryNames(state: TreesState, { parts }: VectorColumn): TreesState {
  const used = new Set(state.importances.features);
  const categoryNames: Record<number, readonly string[]> = {};
  let start = 0;
  for (const part of parts) {
    part.categoryNames?.forEach((names, entry) => {
      if (names && used.has(start + entry)) categoryNames[start + entry] = names;
    });
    start += part.width;
  }
  return { ...state, categoryNames };
}
