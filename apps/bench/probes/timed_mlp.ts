import { builtInRegistry } from "@perspec/api/host";
import { defineModel, type Plugin } from "perspec";

const mlp = (await builtInRegistry()).get("model", "mlp");

/** The built-in network, which also reports how long its fit took, after so many untimed ones. */
function timed(name: string, rehearsals: number): Plugin {
  return defineModel({
    ...mlp,
    name,
    fit(data, options, context) {
      for (let i = 0; i < rehearsals; i++) mlp.fit(data, options, context);
      const startedAt = performance.now();
      const fitted = mlp.fit(data, options, context);
      console.error("figures", JSON.stringify({ seconds: (performance.now() - startedAt) / 1000 }));
      return fitted;
    },
  });
}

export default [timed("timedMlp", 0), timed("warmMlp", 2)];
