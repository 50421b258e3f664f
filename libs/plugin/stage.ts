import type { z } from "zod";
import type { Schema, Table } from "@perspec/table";
import type { CheckContext, Definition, OptionsSchema } from "./definition.ts";

/** A step between the data and the model. It sees the label only if its options name it. */
export interface Stage<
  Name extends string = string,
  Options extends OptionsSchema = OptionsSchema,
  State = unknown,
> extends Definition<Name, Options> {
  readonly kind: "stage";
  /**
   * The columns after this stage, given those before it. Pass on the very fields that it leaves
   * alone: any other counts as made by this stage. Default: the same names and types.
   */
  schema?(input: Schema, options: z.output<Options>, context: CheckContext): Schema;
  /** Learns plain data (JSON and typed arrays) from the training rows. Omit it to learn nothing. */
  fit?(table: Table, options: z.output<Options>): State;
  /** Pure, and row by row. It may leave rows out with `table.take`, but keeps their order. */
  transform(table: Table, state: State, options: z.output<Options>): Table;
  /**
   * `transform` treats each named column on its own and passes over those that are absent, so a
   * saved model need not be given the ones that never reach its features.
   */
  readonly perColumn?: boolean;
}

/** Declares a stage. */
export function defineStage<
  const Name extends string,
  Options extends OptionsSchema,
  State = undefined,
>(stage: Omit<Stage<Name, Options, State>, "kind">): Stage<Name, Options, State> {
  return { ...stage, kind: "stage" };
}
