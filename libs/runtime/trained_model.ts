import type { PlannedLabel, ReadingRecord } from "@perspec/plugin";
import type { SparkVersion } from "@perspec/random";
import type { Field } from "@perspec/table";

/** A plugin by name, with its options and what it learned. */
export interface FittedCall {
  readonly name: string;
  readonly options: Readonly<Record<string, unknown>>;
  readonly state: unknown;
  /** For one that is not built in: the module it was loaded from. Only ever shown, never loaded. */
  readonly plugin?: string;
  /** The models that this one is made of, if it looks any up by name. */
  readonly members?: readonly Pick<FittedCall, "name" | "plugin">[];
}

/** A raw column that a model takes. */
export interface ModelInput extends Pick<Field, "name" | "type" | "width" | "missingMarkers"> {
  /** The texts that it held in training, where they were few and are known. */
  readonly texts?: readonly string[];
}

/** All that it takes to score raw rows, as plain data. */
export interface TrainedModel {
  readonly name: string;
  /** The raw columns that the features are made from. The stages get these and no others. */
  readonly inputs: readonly ModelInput[];
  readonly label: PlannedLabel;
  /** The stages that matter to the features. A `perColumn` one may name columns that are absent. */
  readonly stages: readonly FittedCall[];
  /** The vector column that the model reads. */
  readonly features: string;
  readonly model: FittedCall;
  /** The positive class is predicted where its probability is above this. */
  readonly threshold?: number;
  readonly sparkVersion?: SparkVersion;
  readonly reading?: ReadingRecord;
}
