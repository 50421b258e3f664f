import { type FitContext, type Fitted, type TrainingSet, UserError } from "@perspec/plugin";
import { toMatrix } from "@perspec/table";
import { gradientDescent } from "../solvers/gradient_descent.ts";
import { lbfgs } from "../solvers/lbfgs.ts";
import type { Objective } from "../solvers/objective.ts";
import { lossAndGradient } from "../testing/reference.ts";
import { initialWeights } from "./initial_weights.ts";
import type { MlpOptions } from "./options.ts";
import { layerSizes, problemsWith } from "./problems.ts";
import { rowWeights } from "./row_weights.ts";
import { settingsOf } from "./settings.ts";
import type { MlpState } from "./state.ts";

export function fitMlp(data: TrainingSet, options: MlpOptions, _: FitContext): Fitted<MlpState> {
  const settings = settingsOf(options, data.features);
  const ends = { width: data.features.width, classes: data.classes };
  const problems = problemsWith(settings, ends);
  if (problems.length > 0) throw new UserError(problems);
  const network = {
    layers: layerSizes(settings, ends) as number[],
    activation: settings.activation,
  };
  const weights = Float64Array.from(
    settings.initialWeights ?? initialWeights(network.layers, settings.seed),
  );
  const relative = rowWeights(data, settings);
  const total = relative.reduce((a, b) => a + b);
  const rows = {
    x: toMatrix(data.features),
    labels: data.labels,
    rowWeights: relative.map((w) => w / total),
  };
  const objective: Objective = {
    space: {
      create: () => new Float64Array(weights.length),
      dot: (a, b) => a.reduce((sum, x, i) => sum + x * b[i], 0),
      combine: (out, p, a, q, b) => out.set(a.map((x, i) => p * x + q * b[i])),
    },
    evaluate(at, gradient) {
      const found = lossAndGradient(network, at, rows);
      gradient.set(found.gradient);
      return found.loss;
    },
  };
  const descent = (settings.solver === "gd" ? gradientDescent : lbfgs)(
    objective,
    weights,
    settings,
  );
  const lossHistory = [];
  let step;
  while (!(step = descent.next()).done) lossHistory.push(step.value);
  return {
    state: { ...network, members: [weights] },
    layers: network.layers,
    lossHistory,
    stop: step.value,
  };
}
