import { builtInRegistry } from "@perspec/api/host";
import { timedFit } from "./timed_fit.ts";

const registry = await builtInRegistry();

/** Each name ends in the number of the fit that is timed. */
export default ["logisticRegression", "randomForest", "boostedTrees"].flatMap((name) =>
  [1, 3].map((fits) => timedFit(registry.get("model", name), `${name}-${fits}`, fits - 1))
);
