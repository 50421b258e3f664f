/**
 * The diagnostics that the Spark engine raises too.
 *
 * @module
 */
import { defineError, defineWarning } from "@perspec/diagnostics";

export const unscaledInputs = defineWarning(
  "unscaled-inputs",
  ({ subject }: { subject: "mlp" | "perceptron" }) =>
    subject === "mlp"
      ? "Some features are far from a scale of 1, so the network learns poorly from them. " +
        "Add the stage standardScale: { withMean: true }, or give mlp the option encoding: robust."
      : "Some features are far from a scale of 1, so the largest dominate the perceptron's " +
        "updates. Add the stage standardScale: { withMean: true }.",
);

export const nonFiniteLoss = defineError("non-finite-loss", ({ step }: { step?: number }) => ({
  message: step ? "The loss stopped being finite in training" : "The loss is not finite",
  hint: "Scale the features with a standardScale stage or encoding: robust, or lower stepSize.",
}));

export const perceptronOverflow = defineError("perceptron-overflow", () => ({
  message: "The perceptron's weights or margins are too large to be finite numbers",
  hint: "Scale the features with standardScale, or lower learningRate.",
}));
