import { builtInRegistry } from "@perspec/api/host";
import { defineModel } from "perspec";

const registry = await builtInRegistry();

/** Built-in models, as `timed-NAME`, which also report how long their fit took. */
export default ["logisticRegression", "randomForest", "boostedTrees"].map((name) => {
  const model = registry.get("model", name);
  return defineModel({
    ...model,
    name: `timed-${name}`,
    fit(data, options, context) {
      const startedAt = performance.now();
      const fitted = model.fit(data, options, context);
      console.error("figures", JSON.stringify({ seconds: (performance.now() - startedAt) / 1000 }));
      return fitted;
    },
  });
});
