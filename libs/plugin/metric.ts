import { z } from "zod";
import type { Numbers } from "@perspec/table";
import type { Definition, OptionsSchema } from "./definition.ts";
import type { Classes } from "./labels.ts";

/** A model's answers on labelled rows. */
export interface Scored extends Classes {
  /** Each row's true class. */
  readonly labels: Numbers;
  readonly predicted: Numbers;
  /** Rows × classes, row after row. */
  readonly probabilities: Float64Array;
  /** Rows × classes, to rank rows by: the probabilities, unless the model has finer scores. */
  readonly scores: Float64Array;
  /** `confusion[actual][predicted]` counts rows. */
  readonly confusion: readonly (readonly number[])[];
}

/** One figure for a model's answers. */
export interface Metric<Name extends string = string, Options extends OptionsSchema = OptionsSchema>
  extends Definition<Name, Options> {
  readonly kind: "metric";
  /** Default: `higher`. */
  readonly better?: "higher" | "lower";
  /** The values it can take; intervals are cut to these. */
  readonly range?: readonly [number, number];
  /** NaN where the figure is undefined for these rows. */
  score(scored: Scored, options: z.output<Options>): number;
}

/** Declares a metric. Most need no `options`. */
export function defineMetric<
  const Name extends string,
  Options extends OptionsSchema = z.ZodObject<Record<never, never>, z.core.$strict>,
>(
  metric: Omit<Metric<Name, Options>, "kind" | "options"> & { readonly options?: Options },
): Metric<Name, Options> {
  const options = metric.options ?? z.strictObject({}) as unknown as Options;
  return { ...metric, options, kind: "metric" };
}
