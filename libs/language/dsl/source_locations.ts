import type { parse } from "@babel/parser";
import type { LazyLocation } from "./node.ts";
import type { Locator } from "./source.ts";

/** The location of an expression in a program and, for a literal, the locations of its parts. */
export interface SourceLocations {
  readonly locate?: LazyLocation;
  readonly locateKey?: LazyLocation;
  readonly parts?: ReadonlyMap<string | number, SourceLocations>;
}

type Statement = ReturnType<typeof parse>["program"]["body"][number];
type ObjectLiteral = Extract<Exported, { type: "ObjectExpression" }>;
type Exported = Extract<Statement, { type: "ExportDefaultDeclaration" }>["declaration"];
type Property = Extract<ObjectLiteral["properties"][number], { type: "ObjectProperty" }>;
type Call = Extract<Exported, { type: "CallExpression" }>;
type Syntax = Exported | Property["key" | "value"] | Call["arguments"][number];

function withoutTypes(node: Syntax): Syntax {
  const isAssertion = node.type === "TSAsExpression" || node.type === "TSSatisfiesExpression";
  return isAssertion ? withoutTypes(node.expression) : node;
}

function propertyName({ key, computed }: Property): string | undefined {
  if (key.type === "StringLiteral" || key.type === "NumericLiteral") return String(key.value);
  return key.type === "Identifier" && !computed ? key.name : undefined;
}

function locateExpression(node: Syntax, locator: Locator): SourceLocations {
  const locationOf = ({ start, end }: Syntax): LazyLocation => (part) =>
    locator(start!, end!, part);
  const literal = withoutTypes(node);
  const parts = new Map<string | number, SourceLocations>();
  if (literal.type === "ObjectExpression") {
    for (const property of literal.properties) {
      if (property.type !== "ObjectProperty") continue;
      const key = propertyName(property);
      const locateKey = locationOf(property.key);
      if (key !== undefined) {
        parts.set(key, { ...locateExpression(property.value, locator), locateKey });
      }
    }
  } else if (literal.type === "ArrayExpression") {
    // After a spread, the positions of the elements are unknown.
    for (const element of literal.elements) {
      if (!element || element.type === "SpreadElement") break;
      parts.set(parts.size, locateExpression(element, locator));
    }
  }
  return { locate: locationOf(node), parts };
}

/** The value of the default export, followed through a variable and a call with one argument. */
function exportedValue(body: readonly Statement[]): Syntax | undefined {
  const variables = body
    .map((statement) =>
      statement.type === "ExportNamedDeclaration" ? statement.declaration : statement
    )
    .flatMap((statement) =>
      statement?.type === "VariableDeclaration" ? statement.declarations : []
    );
  const exported = body.find((statement) => statement.type === "ExportDefaultDeclaration");
  let value: Syntax | null | undefined = exported && withoutTypes(exported.declaration);
  if (value?.type === "Identifier") {
    const { name } = value;
    value = variables.find(({ id }) => id.type === "Identifier" && id.name === name)?.init;
  }
  value &&= withoutTypes(value);
  if (value?.type === "CallExpression" && value.arguments.length === 1) [value] = value.arguments;
  return value && withoutTypes(value).type === "ObjectExpression" ? value : undefined;
}

/** The locations within the experiment that a module exports, as far as it is written as a literal. */
export async function locateExport(text: string, locator: Locator): Promise<SourceLocations> {
  const { parse } = await import("@babel/parser");
  const { program } = parse(text, { sourceType: "module", plugins: ["typescript"] });
  const value = exportedValue(program.body);
  return value ? locateExpression(value, locator) : {};
}
