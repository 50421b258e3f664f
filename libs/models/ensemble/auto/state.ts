import type { ModelLookup, ModelOutput } from "@perspec/plugin";
import type { VectorColumn } from "@perspec/table";
import { type MixtureState, predictMixture } from "../mixture.ts";
import { selectFeatures } from "./selection.ts";

/** What `auto` is saved as. */
export interface AutoState extends MixtureState {
  /** The features that the components read, in ascending order. Without it they read all. */
  readonly selected?: Uint32Array;
}

export function predictAuto(
  features: VectorColumn,
  state: AutoState,
  members: ModelLookup,
): ModelOutput {
  return predictMixture(selectFeatures(features, state.selected), state, members);
}
