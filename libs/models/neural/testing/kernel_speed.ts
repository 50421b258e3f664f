/** Prints the time of one step on one thread, at its steady best, on the kernel that is in use. */
import { kernelDescription } from "@perspec/compute/native";
import { fit } from "./fixtures.ts";
import { bankSplit, golden } from "./spark_data.ts";

const { train } = bankSplit(golden("bank-marketing-2-cores"));
const NARROW = { layers: [40, 5, 4, 2], solver: "gd", maxIter: 400, tol: 0 };
const WIDE = { layers: [40, 256, 256, 2], solver: "adam", activation: "relu", epochs: 3 };

/** Each weight is multiplied forward, for its gradient, and, past the first layer, backward. */
function operationsPerRow(layers) {
  const entries = train.features.parts.length;
  return layers.slice(1).reduce(
    (sum, outputs, l) => sum + 2 * outputs * (l === 0 ? 2 * (entries + 1) : 3 * layers[l] + 2),
    0,
  );
}

console.log(kernelDescription());
for (const [options, rows] of [[NARROW, train.labels.length], [WIDE, 256]]) {
  for (const precision of ["f64", "f32"]) {
    const times = [];
    fit(train, { ...options, precision }, { progress: () => times.push(performance.now()) });
    const steps = times.slice(1).map((time, i) => time - times[i]).sort((a, b) => a - b);
    const ms = steps[Math.floor(steps.length / 10)];
    const speed = operationsPerRow(options.layers) * rows / ms / 1e6;
    console.log(
      `${options.layers.join("-")}, ${precision}, ${rows} rows: ` +
        `${ms.toFixed(2)} ms, ${speed.toFixed(1)} GFLOP/s`,
    );
  }
}
