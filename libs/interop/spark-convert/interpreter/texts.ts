import { numberText, toFloat, toInteger } from "./numbers.ts";
import { byName, type Method } from "./tables.ts";
import { type Call, isNumber, Modelled, type Value } from "./values.ts";

/** A value as the program's language prints it. */
export function toText(value: Value, call: Call): string {
  if (isNumber(value)) return numberText(value);
  if (typeof value === "boolean") return call.isScala ? String(value) : value ? "True" : "False";
  return value instanceof Modelled && value.text ? value.text() : call.asText(value);
}

/** Widths and precisions are for display, so a text that has one is unknown. */
export function formatted(value: Value, format: string | undefined, call: Call): string {
  if (format && !/^(d|!?s)$/.test(format)) throw call.unknown("This format is not translated");
  const text = toText(value, call);
  call.assertLength(text.length);
  return text;
}

/** Python's `text % values`, and Scala's `text.format(values)`. */
export function percentFormat(text: string, values: readonly Value[], call: Call): string {
  let next = 0;
  return text.replace(
    /%([^a-z%]*[a-z%])/gi,
    (_, format) => format === "%" ? "%" : formatted(values[next++] ?? null, format, call),
  );
}

function braceFormat(text: string, call: Call): string {
  let next = 0;
  return text.replace(/\{\{|\}\}|\{(\w*):?([^{}]*)\}/g, (whole, key?: string, format?: string) => {
    if (key === undefined) return whole[0];
    return formatted(call.required(key === "" ? next++ : Number(key), key), format, call);
  });
}

function strip(start: boolean, end: boolean): Method<string> {
  return (self, call) => {
    const given = call.get(0) === undefined ? undefined : call.text(0);
    const isKept = (one: string): boolean =>
      given === undefined ? /\S/.test(one) : !given.includes(one);
    const characters = [...self];
    const [first, last] = [characters.findIndex(isKept), characters.findLastIndex(isKept)];
    return first < 0
      ? ""
      : characters.slice(start ? first : 0, end ? last + 1 : undefined).join("");
  };
}

/** The text that a pattern stands for, where it has no wildcard. */
function plainPattern(pattern: string, call: Call): string {
  if (/^([^\\^$.|?*+()[\]{}]|\\\W)+$/.test(pattern)) return pattern.replace(/\\(.)/g, "$1");
  throw call.unknown("A regular expression on the program's own texts is not translated");
}

function split(self: string, call: Call): string[] {
  if (call.args.length > 1) throw call.unknown("split with a limit is not translated");
  if (call.get(0) === undefined) return self.split(/\s+/).filter(Boolean);
  if (!call.isScala) return self.split(call.text(0));
  const parts = self.split(plainPattern(call.text(0), call));
  return parts.slice(0, parts.findLastIndex(Boolean) + 1);
}

function replace(self: string, from: string, to: string, call: Call): string {
  const parts = self.split(from);
  call.assertLength(self.length + parts.length * to.length);
  return parts.join(to);
}

export function join(items: readonly Value[], separator: string, call: Call): string {
  const texts = items.map((item) => toText(item, call));
  call.assertLength(texts.reduce((sum, { length }) => sum + length + separator.length, 0));
  return texts.join(separator);
}

export const TEXT_METHODS = byName<Method<string>>({
  "lower toLowerCase": (self) => self.toLowerCase(),
  "upper toUpperCase": (self) => self.toUpperCase(),
  capitalize: (self, call) =>
    self.charAt(0).toUpperCase() + (call.isScala ? self.slice(1) : self.slice(1).toLowerCase()),
  "strip trim": strip(true, true),
  lstrip: strip(true, false),
  rstrip: strip(false, true),
  stripMargin: (self) => self.replace(/^[ \t]*\|/gm, ""),
  "removeprefix stripPrefix": (self, call) =>
    self.startsWith(call.text(0)) ? self.slice(call.text(0).length) : self,
  "removesuffix stripSuffix": (self, call) =>
    self.endsWith(call.text(0)) ? self.slice(0, self.length - call.text(0).length) : self,
  "startswith startsWith": (self, call) =>
    call.asTexts(call.required(0)).some((start) => self.startsWith(start)),
  "endswith endsWith": (self, call) =>
    call.asTexts(call.required(0)).some((end) => self.endsWith(end)),
  contains: (self, call) => self.includes(call.text(0)),
  equals: (self, call) => self === call.text(0),
  equalsIgnoreCase: (self, call) => self.toLowerCase() === call.text(0).toLowerCase(),
  replace(self, call) {
    if (call.args.length > 2) throw call.unknown("replace with a count is not translated");
    return replace(self, call.text(0), call.text(1), call);
  },
  replaceAll: (self, call) => replace(self, plainPattern(call.text(0), call), call.text(1), call),
  concat: (self, call) => self + call.text(0),
  split,
  join: (self, call) => join(call.list(0), self, call),
  format: (self, call) =>
    call.isScala ? percentFormat(self, call.args, call) : braceFormat(self, call),
  "length size": (self) => BigInt(self.length),
  toString: (self: string) => self,
  "toInt toLong": (self, call) => toInteger(self, call),
  toDouble: toFloat,
});

/** Java's `String.hashCode`. */
export function javaHashCode(text: string): number {
  return text.split("").reduce((hash, unit) => Math.imul(hash, 31) + unit.charCodeAt(0) | 0, 0);
}
