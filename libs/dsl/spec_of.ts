import { isPlugin } from "@perspec/plugin";
import { LIMITS } from "./limits.ts";
import { type Layout, layoutOf } from "./literal_layout.ts";
import { isMapping, type Node } from "./node.ts";
import { readText } from "./read_spec.ts";
import { locatorOf } from "./source.ts";
import { type Spec, specFrom } from "./spec.ts";
import { tooDeep } from "./yaml_tree.ts";

function nodeOf(value: unknown, layout: Layout, depth: number): Node {
  const { spot, keySpot, parts } = layout;
  if (depth > LIMITS.depth) throw tooDeep(spot?.());
  // What a program computed is placed at the expression that computed it.
  const part = (step: string | number): Layout => parts?.get(step) ?? { spot };
  if (Array.isArray(value)) {
    const items = Array.from(value, (item, i) => nodeOf(item, part(i), depth + 1));
    return { kind: "list", items, spot, keySpot };
  }
  if (!isMapping(value) || isPlugin(value)) return { kind: "leaf", value, spot, keySpot };
  const entries = new Map<string, Node>();
  for (const [key, entry] of Object.entries(value)) {
    const isRows = depth === 0 && key === "data" && Array.isArray(entry);
    if (isRows) entries.set(key, { ...nodeOf(null, part(key), 1), kind: "leaf", value: entry });
    else if (entry !== undefined) entries.set(key, nodeOf(entry, part(key), depth + 1));
  }
  return { kind: "mapping", entries, spot, keySpot };
}

/** The source only serves to point at lines, so an experiment does not fail for want of it. */
function sourceOf(file: string): string | undefined {
  try {
    return readText(file);
  } catch {
    return undefined;
  }
}

/** The experiment in a program's object. `file` is the module whose default export it is. */
export function specOf(value: unknown, file?: string): Spec {
  const text = file === undefined ? undefined : sourceOf(file);
  const layout = text === undefined ? {} : layoutOf(text, locatorOf(file!, text));
  return specFrom(nodeOf(value, layout, 0), { file, text });
}
