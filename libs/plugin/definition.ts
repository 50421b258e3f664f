import type { z } from "zod";
import type { Problem, Warning } from "./user_error.ts";

/** One zod object gives a plugin's validation, its types, its JSON Schema and its reference page. */
export type OptionsSchema = z.ZodObject<z.ZodRawShape, z.core.$ZodObjectConfig>;

/** What every plugin has. */
export interface Definition<Name extends string, Options extends OptionsSchema> {
  readonly name: Name;
  readonly description: string;
  readonly options: Options;
}

/** How a plugin objects to its options before any work starts. All objections are shown together. */
export interface CheckContext {
  refuse(problem: Problem): void;
  warn(warning: Warning & Pick<Problem, "option">): void;
}
