import { defineExperiment } from "perspec";
import { centre, cost, pipes } from "./plugins.ts";

export default defineExperiment({
  data: "rows.pipes",
  label: { column: "y", positive: "yes" },
  plugins: [pipes, centre, cost],
  stages: [{ centre: { columns: "numeric", repeat: 0.5 } }, { assemble: { columns: ["a", "b"] } }],
  model: {
    blend: {
      models: [
        { mlp: { layers: ["auto", 2, "auto"], maxIter: 5 } },
        { boostedTrees: { maxIter: 3 } },
        { randomForest: { numTrees: 2, maxDepth: 2 } },
      ],
    },
  },
  threshold: 0.4,
  evaluate: { kfold: { k: 3, seed: 2, stratify: true } },
  metrics: ["logLoss", { cost: { miss: 2 } }],
});
