import type { DescribeContext, Description } from "@perspec/plugin";

const MAX_BARS = 15;
/** With more classes than this, a chart for each would swamp the report. */
export const MAX_CHARTS = 6;

/** A chart of the weights of a linear rule that are furthest from 0. */
export function largestWeights(
  weights: Float64Array,
  label: unknown,
  { featureName }: DescribeContext,
): Description {
  const bars = [...weights.keys()]
    .filter((feature) => weights[feature] !== 0)
    .sort((a, b) => Math.abs(weights[b]) - Math.abs(weights[a]))
    .slice(0, MAX_BARS)
    .map((feature) => ({ label: featureName(feature), value: weights[feature] }));
  const caption = "Weights are comparable only where the features have the same scale.";
  return { kind: "bars", title: `Largest weights for ${label}`, caption, bars };
}
