import type { z } from "zod";
import type { Field, Numbers, VectorColumn } from "@perspec/table";
import type { CheckContext, Definition, OptionsSchema } from "./definition.ts";
import type { Classes } from "./labels.ts";
import type { Warning } from "./user_error.ts";

/** What a model will be given, as far as it is known before the stages are fitted. */
export interface ModelInput extends Classes {
  readonly features: Field;
  /** How many rows the data has; undefined where they stay on a cluster. */
  readonly rows?: number;
}

/** What a model makes of its options. */
export interface ModelOutline<Options> {
  /** The options with presets expanded and implied defaults filled in. `fit` gets these. */
  readonly options?: Options;
  /** The layer sizes, with `undefined` for one that is not known yet. */
  readonly layers?: readonly (number | undefined)[];
  /** Roughly how many multiply-adds a fit takes. Small jobs are not worth starting threads for. */
  readonly work?: number;
}

/** The rows to learn from. Every feature is finite. */
export interface TrainingSet extends Classes {
  readonly features: VectorColumn;
  /** Each row's class. */
  readonly labels: Numbers;
  /** How many of the rows, in order, each of Spark's partitions would hold. */
  readonly partitions: readonly number[];
}

export interface FitContext {
  /** The run's seed, for a model that has none of its own. */
  readonly seed: number;
  /** How many threads, this one included, may come to work on this fit. */
  readonly threads: number;
  /**
   * Offers work to idle threads. Each may call the model's `assist` with a structured clone of
   * `job`: at once, later or never. The result must not depend on which do.
   */
  recruit(job: unknown): void;
  /** Reports the share of the fit that is done, from 0 to 1. It is cheap to call often. */
  progress(share: number): void;
  warn(warning: Warning): void;
}

/** How a fit went, as the result shows it. */
export interface FitHistory {
  readonly layers?: readonly number[];
  readonly lossHistory?: readonly number[];
  readonly validationLossHistory?: readonly number[];
  /** Why it ended, such as `maxIter` or `converged`. */
  readonly stop?: string;
}

export interface Fitted<State> extends FitHistory {
  /** Plain data (JSON and typed arrays): all that `predict` needs. */
  readonly state: State;
}

/** Both arrays are rows × classes, row after row. The first most probable class is predicted. */
export interface ModelOutput {
  readonly probabilities: Float64Array;
  /** What to rank rows by, for a model whose probabilities are only 0 or 1. */
  readonly scores?: Float64Array;
}

/** A classifier. The host adds the option `features`, which names the column that it reads. */
export interface Model<
  Name extends string = string,
  Options extends OptionsSchema = OptionsSchema,
  State = unknown,
> extends Definition<Name, Options> {
  readonly kind: "model";
  /** Checks the options against the features and classes, before any training. */
  check?(
    input: ModelInput,
    options: z.output<Options>,
    context: CheckContext,
  ): ModelOutline<z.output<Options>> | void;
  fit(data: TrainingSet, options: z.output<Options>, context: FitContext): Fitted<State>;
  predict(features: VectorColumn, state: State): ModelOutput;
  /** Helps another thread's fit with a job from `recruit`. Returns when that fit is over. */
  assist?(job: unknown): void;
}

/** Declares a model. */
export function defineModel<const Name extends string, Options extends OptionsSchema, State>(
  model: Omit<Model<Name, Options, State>, "kind">,
): Model<Name, Options, State> {
  return { ...model, kind: "model" };
}

/** The first most probable class of each row. */
export function mostProbable(probabilities: Float64Array, classCount: number): Int32Array {
  const predicted = new Int32Array(probabilities.length / classCount);
  for (let row = 0, start = 0; row < predicted.length; row++, start += classCount) {
    let best = 0;
    for (let k = 1; k < classCount; k++) {
      if (probabilities[start + k] > probabilities[start + best]) best = k;
    }
    predicted[row] = best;
  }
  return predicted;
}
