import { requireArity } from "../check/apply.ts";
import { withoutArrays } from "../check/check.ts";
import { cast } from "../check/convert.ts";
import { resolveName, unknownFunction } from "../check/names.ts";
import { missing } from "../check/nodes.ts";
import { REWRITES } from "../check/rewrites.ts";
import { ALIASES, FUNCTIONS } from "../functions/mod.ts";
import { MAX_DEPTH, tooDeep } from "../limits.ts";
import type { CallSyntax, LiteralSyntax, NameSyntax, Syntax } from "../syntax/ast.ts";
import { parse } from "../syntax/parse.ts";
import { arithmetic } from "./arithmetic.ts";
import { notePrinted, writtenCast } from "./casts.ts";
import { CONDITIONS, simpleCase } from "./conditions.ts";
import { report } from "./differences.ts";
import { plainCall, SPECIAL_FUNCTIONS } from "./functions.ts";
import { printName, sourceOf, spliced } from "./print.ts";
import { isFloating, literalType, namedType } from "./types.ts";
import type { Caveat, Context, Difference, Value } from "./value.ts";

/** By the name of a column. */
type ByColumn<T> = ReadonlyMap<string, T> | Readonly<Record<string, T>>;

export interface SparkAnalysisOptions {
  /** A literal such as 0.1 is a double, as in Python or Scala, and not a decimal as in SQL. */
  readonly doubleLiterals?: boolean;
  /** Converts text as `spark.sql.ansi.enabled` does, which Spark 4 sets. Default: false. */
  readonly ansi?: boolean;
  /** The name to print in place of a column's. */
  readonly rename?: ByColumn<string>;
  /** For a computed column: the `caveats` of its expression. */
  readonly caveats?: ByColumn<readonly Caveat[]>;
}

export interface SparkAnalysis {
  /** Spark's type of the result, if it is known. */
  readonly type: string | undefined;
  /** The columns that it reads, spelt as they were given. Any other name is listed as written. */
  readonly columns: string[];
  /** The expression for `derive` or `filter`. */
  readonly text: string;
  readonly differences: Difference[];
  /** How the result may differ from Spark's in ways that matter only to a later use of it. */
  readonly caveats: Caveat[];
  /** The columns of unknown type that are cast or joined to text, and so are taken to be text. */
  readonly printed: Context["printed"];
}

/** A part of an expression, with Spark's type of it if that is known. A cast is a call. */
export type TypedSyntax =
  & { readonly type?: string; readonly constant?: number }
  & (
    | {
      readonly kind: "literal";
      readonly value: number | string | null;
      readonly spelling: string;
    }
    | { readonly kind: "column"; readonly name: string }
    | { readonly kind: "call"; readonly name: string; readonly args: readonly TypedSyntax[] }
  );

const ARITHMETIC = /^([-+*/%]|pmod|div)$/;
const CAST_FUNCTION = /^((tiny|small|big)?int|float|double|string|boolean|date|timestamp)$/;
const RULES = new Map(Object.entries({ ...CONDITIONS, ...SPECIAL_FUNCTIONS }));

/** Names that are not columns, unless the data has such a column. */
const NO_COLUMN = /^(inf|infinity|nan|current_(date|timestamp|user))$/i;

function toMap<T>(given: ByColumn<T> = {}): ReadonlyMap<string, T> {
  return given instanceof Map ? given : new Map(Object.entries(given));
}

/** The `x` of `CASE x WHEN`, which the parser puts in each condition, outside of its span. */
function caseSubject({ name, args: [first] }: CallSyntax): Syntax | undefined {
  if (name !== "case" || first?.kind !== "call" || first.name !== "=") return undefined;
  return first.args[0].span.start < first.span.start ? first.args[0] : undefined;
}

class Analyzer {
  readonly read = new Set<string>();
  private readonly values = new Map<Syntax, Value>();
  private readonly rename;
  private readonly caveats;

  constructor(
    private readonly context: Context,
    private readonly columns: ReadonlyMap<string, string | undefined>,
    private readonly options: SparkAnalysisOptions,
  ) {
    this.rename = toMap(options.rename);
    this.caveats = toMap(options.caveats);
  }

  visit(node: Syntax, depth: number): Value {
    const value = this.valueOf(node, depth);
    this.values.set(node, value);
    return value;
  }

  /** A node that has been visited, with the types of its parts. */
  typed(node: Syntax): TypedSyntax {
    // The conditions of a `CASE x WHEN` are not visited as a whole.
    const { type, column, constant } = this.values.get(node) ?? {};
    const own = { type: type === "number" ? undefined : type, constant };
    if (node.kind === "literal") {
      const spelling = sourceOf(this.context.source, node.span);
      return { ...own, kind: "literal", value: node.value, spelling };
    }
    if (node.kind === "name") {
      return column === undefined
        ? { ...own, kind: "literal", value: node.name, spelling: node.name }
        : { ...own, kind: "column", name: column };
    }
    const [name, args] = node.kind === "cast"
      ? [node.silent ? "try_cast" : "cast", [node.operand]]
      : [CAST_FUNCTION.test(node.name) ? "cast" : ALIASES.get(node.name) ?? node.name, node.args];
    return { ...own, kind: "call", name, args: args.map((arg) => this.typed(arg)) };
  }

  private valueOf(node: Syntax, depth: number): Value {
    if (depth > MAX_DEPTH) throw tooDeep(node.span);
    if (node.kind === "literal") return this.literal(node);
    if (node.kind === "name") return this.column(node);
    if (node.kind === "call") return this.call(withoutArrays(node), depth);
    // This throws if there is no such type.
    cast(missing("null", node.span), node.target, node.span);
    const operand = this.visit(node.operand, depth + 1);
    return writtenCast(this.context, node, operand, namedType(node.target));
  }

  private literal(node: LiteralSyntax): Value {
    const text = sourceOf(this.context.source, node.span);
    if (node.type === "null") return { node, text, type: "void" };
    if (node.type === "boolean") return { node, text, type: "boolean" };
    if (typeof node.value !== "number") return { node, text, type: "string" };
    const spelling = text.replace(/--[^\n]*|\/\*.*?\*\//gs, "");
    const type = literalType(spelling, this.options.doubleLiterals ?? false);
    const constant = node.value;
    if (!isFloating(type) && constant > Number.MAX_SAFE_INTEGER) {
      const describe = (part: string) => `${part} is exact in Spark, but too long for a double`;
      report(this.context, "integer-overflow", node.span, describe, "Compare it as text.");
    }
    return {
      ...{ node, text, type, constant, magnitude: constant, isNonNegative: true },
      isBinaryFraction: Number.isInteger(constant * 2 ** 20),
      printsPoint: node.type === "double",
    };
  }

  private column(node: NameSyntax): Value {
    const written = sourceOf(this.context.source, node.span);
    const lower = node.name.toLowerCase();
    const known = this.columns.has(node.name)
      ? node.name
      : [...this.columns.keys(), ...this.read].find((name) => name.toLowerCase() === lower);
    if (known === undefined && NO_COLUMN.test(lower)) {
      // This throws for the current time.
      resolveName(node, []);
      return {
        node,
        text: written,
        type: "double",
        caveats: lower === "nan" ? { nan: node.span } : {},
      };
    }
    const name = known ?? node.name;
    this.read.add(name);
    const printed = this.rename.get(name) ?? name;
    const caveats = Object.fromEntries(this.caveats.get(name)?.map((x) => [x, node.span]) ?? []);
    const inBrackets = written.startsWith("(") ? `(${printName(printed)})` : printName(printed);
    const text = printed === node.name ? written : inBrackets;
    return { node, text, type: this.columns.get(name), column: name, caveats };
  }

  private call(node: CallSyntax, depth: number): Value {
    const { context } = this;
    const visit = (child: Syntax) => this.visit(child, depth + 1);
    const alias = node.name === "try_divide" ? "/" : ALIASES.get(node.name) ?? node.name;
    const name = RULES.has(node.name) ? node.name : alias;
    if (!REWRITES.has(alias) && !FUNCTIONS.has(alias)) throw unknownFunction(node);
    const subject = caseSubject(node);
    if (subject) {
      const isTest = (at: number) => at % 2 === 0 && at < node.args.length - 1;
      const parts = node.args.map((arg, at) => isTest(at) ? (arg as CallSyntax).args[1] : arg);
      return simpleCase(context, node, visit(subject), parts.map(visit));
    }
    const args = node.args.map(visit);
    if (name.startsWith("concat")) notePrinted(context, node, args);
    if (ARITHMETIC.test(name)) {
      requireArity(node, args.length, 2);
      return arithmetic(context, node, name, args);
    }
    if (CAST_FUNCTION.test(name)) {
      requireArity(node, args.length, 1);
      return writtenCast(context, node, args[0], name);
    }
    const [least, rule] = RULES.get(name) ?? [];
    if (rule) {
      requireArity(node, args.length, least!, Infinity);
      return rule(context, node, args);
    }
    const definition = FUNCTIONS.get(name);
    if (!definition) return { node, type: undefined, text: spliced(context.source, node, args) };
    const { parameters: { length }, defaults = [], variadic } = definition;
    requireArity(node, args.length, length - defaults.length, variadic ? Infinity : length);
    return plainCall(context, node, name, args);
  }
}

/** Parses an expression and visits all of it. */
function visitAll(
  source: string,
  columns: ByColumn<string | undefined>,
  options: SparkAnalysisOptions,
): { context: Context; analyzer: Analyzer; value: Value } {
  const root = parse(source, () => {});
  const context = { source, root, ansi: options.ansi ?? false, differences: [], printed: [] };
  const analyzer = new Analyzer(context, toMap(columns), options);
  return { context, analyzer, value: analyzer.visit(root, 1) };
}

/**
 * Types an expression as Spark does, and writes it so that Perspec gives Spark's values.
 *
 * `columns` has each column's simple type name in Spark, such as `int` or `decimal(10,2)`. It is
 * `number` for some numeric type, and undefined for any type. A `float` or `decimal` column is taken
 * to hold numbers that are rounded to its type already.
 *
 * Throws a `UserError` for a syntax error, and for a function or a type that Perspec lacks. The
 * stage that gets the text checks the rest, such as patterns.
 */
export function analyzeSparkExpression(
  text: string,
  columns: ByColumn<string | undefined>,
  options: SparkAnalysisOptions = {},
): SparkAnalysis {
  const { context, analyzer, value } = visitAll(text, columns, options);
  const { start, length } = value.node.span;
  return {
    type: value.type === "number" ? undefined : value.type,
    columns: [...analyzer.read],
    text: text.slice(0, start) + value.text + text.slice(start + length),
    differences: context.differences.toSorted((a, b) => a.start - b.start),
    printed: context.printed,
    caveats: (["nan", "decimal"] as const).filter((caveat) => value.caveats?.[caveat]),
  };
}

/** The tree of an expression that `analyzeSparkExpression` accepts, with Spark's types. */
export function typeSparkExpression(
  text: string,
  columns: ByColumn<string | undefined>,
  options: SparkAnalysisOptions = {},
): TypedSyntax {
  const { context, analyzer } = visitAll(text, columns, options);
  return analyzer.typed(context.root);
}
