import type { Call, Expression, Literal, Scalar, SqlFunction, SqlType } from "../expression.ts";
import { MAX_SIZE, tooDeep } from "../limits.ts";
import type { Span } from "../syntax/ast.ts";

export function literal(type: SqlType, value: Scalar, span: Span): Literal {
  return { kind: "literal", type, value, span };
}

export function missing(type: SqlType, span: Span): Literal {
  return literal(type, type === "text" || type === "null" ? null : NaN, span);
}

/** A call whose arguments have the right types already. */
export function callNode(
  name: string,
  definition: SqlFunction,
  args: readonly Expression[],
  span: Span,
  type = definition.returns as SqlType,
): Call {
  const size = args.reduce((sum, arg) => sum + (arg.kind === "call" ? arg.size : 1), 1);
  if (size > MAX_SIZE) throw tooDeep(span);
  return { kind: "call", name, definition, args, type, span, size };
}

/** The same call, for which a missing result is expected and gets no note. */
export function silenced(node: Expression): Expression {
  if (node.kind !== "call") return node;
  // A cast may take two steps, which share their span.
  const args = node.args.map((arg) => arg.span === node.span ? silenced(arg) : arg);
  return { ...node, args, definition: { ...node.definition, failure: "none" } };
}
