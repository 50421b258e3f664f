import { builtInRegistry } from "@perspec/api/host";
import { defineModel } from "perspec";

const registry = await builtInRegistry();

/** A built-in model that is fitted so often, and reports how long the last fit took. */
function timed(name: string, fits: number) {
  const model = registry.get("model", name);
  return defineModel({
    ...model,
    name: `${name}-${fits}`,
    fit(data, options, context) {
      for (let i = 1; i < fits; i++) model.fit(data, options, context);
      const startedAt = performance.now();
      const fitted = model.fit(data, options, context);
      console.error("figures", JSON.stringify({ seconds: (performance.now() - startedAt) / 1000 }));
      return fitted;
    },
  });
}

export default ["logisticRegression", "randomForest", "boostedTrees"]
  .flatMap((name) => [timed(name, 1), timed(name, 3)]);
