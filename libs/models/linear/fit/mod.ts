/**
 * The training code, which the models load on demand.
 *
 * @module
 */
export { joinKernelThreads } from "@perspec/neural/softmax-loss";
export { fitLogistic } from "./logistic.ts";
export { fitNaiveBayes } from "./naive_bayes.ts";
export { fitSvc } from "./svc.ts";
