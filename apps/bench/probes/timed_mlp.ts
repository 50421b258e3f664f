import { builtInRegistry } from "@perspec/api/internal";
import { defineModel } from "perspec";

const mlp = builtInRegistry().get("model", "mlp");

/** The built-in network, which also reports how long its fit took. */
export default defineModel({
  ...mlp,
  name: "timedMlp",
  fit(data, options, context) {
    const startedAt = performance.now();
    const fitted = mlp.fit(data, options, context);
    console.error("figures", JSON.stringify({ seconds: (performance.now() - startedAt) / 1000 }));
    return fitted;
  },
});
