/** The syntax tree that `grammar.peggy` builds. Operators are calls, named by their signs. */

/** A part of an expression's text, in UTF-16 code units. */
export interface Span {
  readonly start: number;
  readonly length: number;
}

export interface LiteralSyntax {
  readonly kind: "literal";
  readonly type: "number" | "double" | "text" | "boolean" | "null";
  readonly value: number | string | null;
  readonly doubleQuoted?: boolean;
  readonly span: Span;
}

export interface NameSyntax {
  readonly kind: "name";
  readonly name: string;
  readonly span: Span;
}

export interface CallSyntax {
  readonly kind: "call";
  /** In lower case. */
  readonly name: string;
  readonly args: readonly Syntax[];
  readonly span: Span;
}

/** A type as written, such as `decimal(10, 2)`. */
export interface TypeSyntax {
  readonly name: string;
  readonly sizes: readonly number[];
  readonly span: Span;
}

export interface CastSyntax {
  readonly kind: "cast";
  readonly operand: Syntax;
  readonly target: TypeSyntax;
  /** `try_cast`, whose failures are expected. */
  readonly silent?: boolean;
  readonly span: Span;
}

export type Syntax = LiteralSyntax | NameSyntax | CallSyntax | CastSyntax;
