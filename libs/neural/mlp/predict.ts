import type { ModelOutput } from "@perspec/plugin";
import { toMatrix, type VectorColumn } from "@perspec/table";
import { forward } from "../testing/reference.ts";
import type { MlpState } from "./state.ts";

export function predictMlp(features: VectorColumn, state: MlpState): ModelOutput {
  return { probabilities: forward(state, state.members[0], toMatrix(features)).at(-1)!.data };
}
