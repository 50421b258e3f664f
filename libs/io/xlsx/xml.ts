// @ts-types="./saxen.d.ts"
import { Parser } from "saxen";
import { damaged } from "../source/input_file.ts";
import type { ZipEntry } from "../source/zip.ts";
import { unicodeSignature } from "../text/encoding.ts";

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Names come without their namespace prefix. Attributes are parsed only if they are asked for. */
export interface XmlHandler {
  open?(name: string, attributes: () => Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
}

const ENTITIES: Readonly<Record<string, string>> = {
  amp: "&",
  lt: "<",
  gt: ">",
  quot: '"',
  apos: "'",
};

/** saxen's own decoder cuts characters beyond 16 bits short. */
function withoutEntities(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(
    /&(?:#(x0*[\da-f]{1,5}|\d{1,6})|(amp|lt|gt|quot|apos));/gi,
    (whole, code, name) =>
      code ? String.fromCodePoint(Number(`0${code}`)) : ENTITIES[name] ?? whole,
  );
}

function localName(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}

function plainAttributes(raw: Record<string, string>): Attributes {
  const attributes: Record<string, string> = {};
  for (const name in raw) attributes[localName(name)] = withoutEntities(raw[name]);
  return attributes;
}

/** Parses a part of a workbook, and pauses after each chunk. */
export async function* parseInSteps(
  file: string,
  entry: ZipEntry,
  handler: XmlHandler,
): AsyncIterable<void> {
  const parser = new Parser();
  parser.on(
    "openTag",
    (name, raw) => handler.open?.(localName(name), () => plainAttributes(raw())),
  );
  parser.on("closeTag", (name) => handler.close?.(localName(name)));
  parser.on("text", (text) => handler.text?.(withoutEntities(text)));
  parser.on("cdata", (text) => handler.text?.(text));
  parser.on("error", (error) => {
    throw damaged(file, `its XML is malformed (${error.message})`);
  });
  let decoder: TextDecoder | undefined;
  for await (const chunk of entry.chunks()) {
    decoder ??= new TextDecoder(unicodeSignature(chunk).encoding);
    parser.write(decoder.decode(chunk, { stream: true }));
    yield;
  }
  parser.end();
  yield;
}

/** Parses a part of a workbook, if it has that part. */
export async function parseXml(
  file: string,
  entry: ZipEntry | undefined,
  handler: XmlHandler,
): Promise<void> {
  if (entry) { for await (const _ of parseInSteps(file, entry, handler)); }
}
