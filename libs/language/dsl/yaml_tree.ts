// @ts-types="npm:yaml"
import { type Alias, isAlias, isMap, isScalar, isSeq, type ParsedNode, type YAMLMap } from "yaml";
import { grouped, type Location, type Problem, quoted, UserError } from "@perspec/diagnostics";
import { LIMITS } from "./limits.ts";
import type { LazyLocation, Node } from "./node.ts";
import type { Locator } from "./source.ts";

export function tooDeep(location?: Location): UserError {
  return new UserError({
    code: "too-deep",
    data: { limit: LIMITS.depth },
    message: `Lists and mappings are nested more than ${LIMITS.depth} deep`,
    location,
  });
}

/** Turns the YAML library's nodes into ours, with aliases and merge keys resolved. */
export class TreeBuilder {
  readonly problems: Problem[] = [];
  private readonly anchors = new Map<string, Node>();
  private aliasedValues = 0;

  constructor(private readonly locator: Locator) {}

  build(source: ParsedNode | null, depth = 0): Node {
    if (source === null) return { kind: "leaf", value: null };
    if (isAlias(source)) return this.expand(source, depth);
    const node = this.convert(source, depth);
    if (source.anchor) this.anchors.set(source.anchor, node);
    return node;
  }

  private locate({ range: [start, end] }: ParsedNode): LazyLocation {
    return (part) => this.locator(start, end, part);
  }

  private convert(source: Exclude<ParsedNode, Alias>, depth: number): Node {
    const locate = this.locate(source);
    if (isMap(source)) return { kind: "mapping", entries: this.entries(source, depth), locate };
    if (isSeq(source)) {
      return {
        kind: "list",
        items: source.items.map((item) => this.build(item, depth + 1)),
        locate,
      };
    }
    const { value, source: typed } = source;
    const isText = typeof value === "string";
    return { kind: "leaf", value, typed: isText || typed === "" ? undefined : typed, locate };
  }

  private entries({ items }: YAMLMap.Parsed, depth: number): Map<string, Node> {
    const entries = new Map<string, Node>();
    const merged: Node[] = [];
    for (const { key, value } of items) {
      const locateKey = this.locate(key);
      const name = this.keyName(key, depth);
      const node = this.build(value, depth + 1);
      if (name === "<<" && isScalar(key) && key.type === "PLAIN" && node.kind !== "leaf") {
        merged.push(...node.kind === "list" ? node.items : [node]);
      } else if (entries.has(name)) {
        const line = entries.get(name)!.locateKey?.()?.line;
        this.problems.push({
          code: "duplicate-key",
          data: { key: name },
          message: `The key ${quoted(name)} is given twice`,
          hint: `Keep only one${line === undefined ? "" : `; the first is on line ${line}`}.`,
          location: locateKey(),
        });
      } else entries.set(name, { ...node, locateKey });
    }
    for (const node of merged) merge(node, entries);
    return entries;
  }

  private keyName(key: ParsedNode, depth: number): string {
    const node = this.build(key, depth + 1);
    if (node.kind === "leaf") return node.typed ?? String(node.value ?? "");
    throw new UserError({
      code: "invalid-key",
      message: "A key must be a name, but this is a list or mapping",
      hint: "Put it in quotes if it is a name.",
      location: node.locate?.(),
    });
  }

  private expand(alias: Alias.Parsed, depth: number): Node {
    const node = this.anchors.get(alias.source);
    const locate = this.locate(alias);
    if (!node) {
      throw new UserError({
        code: "unknown-anchor",
        data: { anchor: alias.source },
        message: `No complete value before this alias has the anchor &${alias.source}`,
        hint: "Define the anchor first, or put text that starts with * in quotes.",
        location: locate(),
      });
    }
    this.count(node, depth, locate);
    return node;
  }

  private count(node: Node, depth: number, locate: LazyLocation): void {
    if (depth > LIMITS.depth) throw tooDeep(locate());
    if (++this.aliasedValues > LIMITS.aliasedValues) {
      const message = `The aliases expand to more than ${grouped(LIMITS.aliasedValues)} values`;
      throw new UserError({ code: "too-many-aliases", message, location: locate() });
    }
    if (node.kind === "leaf") return;
    const children = node.kind === "list" ? node.items : node.entries.values();
    for (const child of children) this.count(child, depth + 1, locate);
  }
}

function merge(node: Node, into: Map<string, Node>): void {
  if (node.kind !== "mapping") {
    throw new UserError({
      code: "invalid-merge",
      message: "Only mappings can be merged with <<",
      location: node.locate?.(),
    });
  }
  for (const [name, entry] of node.entries) if (!into.has(name)) into.set(name, entry);
}
