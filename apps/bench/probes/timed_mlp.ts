import { builtInRegistry } from "@perspec/api/host";
import { defineModel } from "perspec";
import { timedFit } from "./timed_fit.ts";

const mlp = (await builtInRegistry({ model: ["mlp"] })).get("model", "mlp");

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

export default [timedFit(mlp, "timedMlp", 0), timedFit(mlp, "warmMlp", 2), stepMlp];
