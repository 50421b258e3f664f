import type { z } from "zod";
import type { Problem, Warning } from "@perspec/diagnostics";
import type { SparkVersion } from "@perspec/random";

/** One zod object gives a plugin's validation, its types, its JSON Schema and its reference page. */
export type OptionsSchema = z.ZodObject<z.ZodRawShape, z.core.$ZodObjectConfig>;

/** What every plugin has. */
export interface Definition<Name extends string, Options extends OptionsSchema> {
  readonly name: Name;
  readonly description: string;
  readonly options: Options;
  /**
   * Loads what is too heavy to import at start-up. Every thread awaits it before it calls any other
   * hook, and may call it more than once.
   */
  load?(options: z.output<Options>): Promise<void>;
}

/** How a plugin reports on its options before any work starts. All errors are shown together. */
export interface CheckContext {
  readonly sparkVersion: SparkVersion;
  error(problem: Problem): void;
  warn(warning: Warning): void;
  /** @deprecated Use `error`. */
  refuse(problem: Problem): void;
}
