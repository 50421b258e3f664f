import { z } from "zod";

/** An option that takes an expression. YAML reads a bare constant, such as `0`, as a number. */
export function expressionOption(description: string): z.ZodType<Written, Written> {
  return z.union([z.string().min(1), z.number(), z.boolean()]).describe(description);
}

type Written = string | number | boolean;
