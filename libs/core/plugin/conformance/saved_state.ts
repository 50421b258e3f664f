import { decodeState, encodeState } from "../state.ts";

/** The state as another process would load it from a model file. */
export function savedAndLoaded(state: unknown): unknown {
  return decodeState(JSON.parse(JSON.stringify(encodeState(state))));
}

/** A copy to compare with later. State that cannot be encoded is left to the check for that. */
export function snapshotState(state: unknown): unknown {
  try {
    return encodeState(state);
  } catch {
    return undefined;
  }
}
