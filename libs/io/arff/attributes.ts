import { quoted } from "@perspec/diagnostics";
import type { LineScanner } from "./tokens.ts";

export interface Attribute {
  readonly name: string;
  readonly type: "number" | "text";
  /** The values that a nominal attribute declares, in order. */
  readonly values?: ReadonlySet<string>;
}

const TYPES = new Map<string, Attribute["type"]>([
  ["numeric", "number"],
  ["real", "number"],
  ["integer", "number"],
  ["string", "text"],
  ["date", "text"],
]);

function nominalValues(scanner: LineScanner): Set<string> {
  const values = new Set<string>();
  do values.add(scanner.next("value").text); while (scanner.accept(","));
  if (scanner.accept("}")) return values;
  throw scanner.error("The list of values is never closed", "End it with } on the same line.");
}

/** What follows `@attribute`. */
export function readAttribute(scanner: LineScanner): Attribute {
  const { text: name } = scanner.next("word");
  if (name === "") throw scanner.error("The attribute has no name", "Write @attribute NAME TYPE.");
  if (scanner.accept("{")) return { name, type: "text", values: nominalValues(scanner) };
  const { text, start } = scanner.next("word");
  const type = TYPES.get(text.toLowerCase());
  if (type) return { name, type };
  throw scanner.error(
    `The attribute ${quoted(name)} has the type ${quoted(text)}, which is not read`,
    `Use ${[...TYPES.keys()].join(", ")}, or a list of values in braces.`,
    start,
  );
}
