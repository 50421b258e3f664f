/**
 * Full-batch solvers with Spark's choices, for any differentiable objective.
 *
 * @module
 */
export { gradientDescent } from "./gradient_descent.ts";
export { lbfgs } from "./lbfgs.ts";
export { arraySpace, type Iterations, type Objective } from "./objective.ts";
export { owlqn } from "./owlqn.ts";
