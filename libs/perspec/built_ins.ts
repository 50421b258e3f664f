import { models as ensembles } from "@perspec/ensemble";
import { loops } from "@perspec/evaluation";
import { stages as expressionStages } from "@perspec/expressions";
import { stages } from "@perspec/features";
import { readers } from "@perspec/io";
import { models as linearModels } from "@perspec/linear";
import { metrics } from "@perspec/metrics";
import { mlp, perceptron } from "@perspec/neural";
import { stages as textStages } from "@perspec/text";
import { models as treeModels } from "@perspec/trees";

/** The only list of what is built in. Each is an ordinary plugin. */
export const builtIns = [
  ...readers,
  ...stages,
  ...expressionStages,
  ...textStages,
  mlp,
  perceptron,
  ...linearModels,
  ...treeModels,
  ...ensembles,
  ...loops,
  ...metrics,
] as const;
