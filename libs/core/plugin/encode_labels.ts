import {
  codeArray,
  type Column,
  columnLength,
  type Numbers,
  rowLoops,
  textsOf,
} from "@perspec/table";
import type { Classes, Label } from "./labels.ts";

/** Each row's class, or -1 where its label is missing or is none of the classes. */
export function encodeLabels(column: Column, { classes }: Pick<Classes, "classes">): Numbers {
  const labels = codeArray(classes.length, columnLength(column));
  const indices = new Map<Label, number>(classes.map((label, index) => [label, index]));
  if (column.type === "vector") return labels.fill(-1);
  if (column.type === "text") {
    const byCode = textsOf(column.dictionary).map((text) => indices.get(text) ?? -1);
    rowLoops.lookUp(labels, byCode, column.codes, -1);
    return labels;
  }
  if (column.type === "boolean") {
    for (const truth of [false, true]) indices.set(Number(truth), indices.get(truth) ?? -1);
  }
  for (let row = 0; row < labels.length; row++) labels[row] = indices.get(column.values[row]) ?? -1;
  return labels;
}
