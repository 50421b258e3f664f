import { defineMetric } from "@perspec/plugin";

/** Probabilities stay this far from 0 and 1, as in scikit-learn, so the loss is always finite. */
const MARGIN = Number.EPSILON;

export const logLoss = defineMetric({
  name: "logLoss",
  description: "The mean negative logarithm of the probability given to the true class. " +
    "Lower is better.",
  better: "lower",
  range: [0, Infinity],
  reads: "probabilities",
  score({ labels, probabilities, classes }) {
    let total = 0;
    for (let row = 0; row < labels.length; row++) {
      const probability = probabilities[row * classes.length + labels[row]];
      total -= Math.log(Math.min(Math.max(probability, MARGIN), 1 - MARGIN));
    }
    return total / labels.length;
  },
});
