import type { Location } from "@perspec/diagnostics";
import type { TextPart } from "./source.ts";

/** Finds a location on demand, as few are ever needed: of a value, or of a part of a text. */
export type LazyLocation = (part?: TextPart) => Location | undefined;

interface Located {
  readonly locate?: LazyLocation;
  /** Where its key is, for an entry of a mapping. */
  readonly locateKey?: LazyLocation;
}

export interface Leaf extends Located {
  readonly kind: "leaf";
  readonly value: unknown;
  /** The text of a number, boolean or null, as it was typed. */
  readonly typed?: string;
}

export interface List extends Located {
  readonly kind: "list";
  readonly items: readonly Node[];
}

export interface Mapping extends Located {
  readonly kind: "mapping";
  readonly entries: ReadonlyMap<string, Node>;
}

/** A value of an experiment, with where it was written. */
export type Node = Leaf | List | Mapping;

/** Whether a value is a plain object, as a YAML mapping gives. */
export function isMapping(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** The plain value of a node. */
export function toValue(node: Node): unknown {
  if (node.kind === "leaf") return node.value;
  if (node.kind === "list") return node.items.map(toValue);
  return Object.fromEntries([...node.entries].map(([key, entry]) => [key, toValue(entry)]));
}

export function findChild(node: Node | undefined, step: string | number): Node | undefined {
  if (node?.kind === "mapping") return node.entries.get(String(step));
  return node?.kind === "list" && typeof step === "number" ? node.items[step] : undefined;
}
