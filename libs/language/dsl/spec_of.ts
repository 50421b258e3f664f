import { isPlugin } from "@perspec/plugin";
import { LIMITS } from "./limits.ts";
import { type Layout, layoutOf } from "./literal_layout.ts";
import { isMapping, type Node } from "./node.ts";
import { readText } from "./read_spec.ts";
import { locatorOf } from "./source.ts";
import { type Spec, specFrom } from "./spec.ts";
import { tooDeep } from "./yaml_tree.ts";

function nodeOf(value: unknown, layout: Layout, depth: number): Node {
  const { locate, locateKey, parts } = layout;
  if (depth > LIMITS.depth) throw tooDeep(locate?.());
  // What a program computed is located at the expression that computed it.
  const part = (step: string | number): Layout => parts?.get(step) ?? { locate };
  if (Array.isArray(value)) {
    const items = Array.from(value, (item, i) => nodeOf(item, part(i), depth + 1));
    return { kind: "list", items, locate, locateKey };
  }
  if (!isMapping(value) || isPlugin(value)) return { kind: "leaf", value, locate, locateKey };
  const entries = new Map<string, Node>();
  for (const [key, entry] of Object.entries(value)) {
    const isRows = depth === 0 && key === "data" && Array.isArray(entry);
    if (isRows) entries.set(key, { ...nodeOf(null, part(key), 1), kind: "leaf", value: entry });
    else if (entry !== undefined) entries.set(key, nodeOf(entry, part(key), depth + 1));
  }
  return { kind: "mapping", entries, locate, locateKey };
}

/** The experiment in a program's object. */
export function specOf(value: unknown): Spec {
  return specFrom(nodeOf(value, {}, 0), {});
}

/** The experiment that a module exports, with locations in that module's file. */
export async function specOfModule(value: unknown, file: string): Promise<Spec> {
  let text: string | undefined;
  let layout: Layout = {};
  try {
    ({ text } = await readText(file));
    layout = await layoutOf(text, locatorOf(file, text));
  } catch {
    // The module has run, so source that cannot be read or parsed only costs the line numbers.
  }
  return specFrom(nodeOf(value, layout, 0), { file, text });
}
