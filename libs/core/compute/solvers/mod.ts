/**
 * Full-batch solvers with Spark's choices, for any differentiable objective.
 *
 * @module
 */
export * from "./gradient_descent.ts";
export * from "./lbfgs.ts";
export * from "./line_search.ts";
export * from "./objective.ts";
export * from "./inverse_hessian.ts";
