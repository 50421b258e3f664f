import { defineExperiment } from "perspec";
import { margin, pipes, share } from "./plugins.ts";

export default defineExperiment({
  data: "rows.pipes",
  label: "y",
  plugins: [pipes, share, margin],
  stages: [{ share: { columns: ["a"] } }, { assemble: { columns: ["a", "b"] } }],
  model: { perceptron: { epochs: 3 } },
  evaluate: "training",
  metrics: ["accuracy", { margin: { weight: 2 } }],
});
