import { builtInRegistry } from "@perspec/api/host";
import { defineModel, type Plugin } from "perspec";

const mlp = (await builtInRegistry()).get("model", "mlp");

/** The built-in network, which also reports how long its fit took, after so many untimed ones. */
function timed(name: string, warmUps: number): Plugin {
  return defineModel({
    ...mlp,
    name,
    fit(data, options, context) {
      for (let i = 0; i < warmUps; i++) mlp.fit(data, options, context);
      const startedAt = performance.now();
      const fitted = mlp.fit(data, options, context);
      console.error("figures", JSON.stringify({ seconds: (performance.now() - startedAt) / 1000 }));
      return fitted;
    },
  });
}

/** The built-in network, which also reports the median time of one of adam's steps. */
const stepMlp = defineModel({
  ...mlp,
  name: "stepMlp",
  fit(data, options, context) {
    const times: number[] = [];
    const fitted = mlp.fit(data, options, {
      ...context,
      progress: () => times.push(performance.now()),
    });
    const steps = times.slice(1).map((time, i) => time - times[i]).sort((a, b) => a - b);
    console.error("figures", JSON.stringify({ seconds: steps[steps.length >> 1] / 1000 }));
    return fitted;
  },
});

export default [timed("timedMlp", 0), timed("warmMlp", 2), stepMlp];
