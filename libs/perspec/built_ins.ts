import { loops } from "@perspec/evaluation";
import { stages } from "@perspec/features";
import { readers } from "@perspec/io";
import { metrics } from "@perspec/metrics";
import { mlp, perceptron } from "@perspec/neural";

/** The only list of what is built in. Each is an ordinary plugin. */
export const builtIns = [...readers, ...stages, mlp, perceptron, ...loops, ...metrics] as const;
