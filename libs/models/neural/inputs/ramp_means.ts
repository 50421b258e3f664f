import type { VectorColumn } from "@perspec/table";
import type { InputEncoding } from "../mlp/state.ts";
import { inputReader } from "./encoded_reader.ts";

/** These only centre the ramps, so evenly spaced rows are enough. */
const MAX_ROWS = 4096;

/** For each feature with knots, the mean of each knot's ramp: the share of that knot and above. */
export function computeRampMeans(features: VectorColumn, encoding: InputEncoding): Float64Array[] {
  const reader = inputReader(features.width, encoding);
  const means = new Float64Array(reader.width);
  const rows = Math.min(features.rows, MAX_ROWS);
  for (let i = 0; i < rows; i++) {
    const found = reader.read(features, Math.floor(i * features.rows / rows));
    for (let k = 0; k < found; k++) means[reader.inputs[k]] += reader.values[k] / rows;
  }
  let end = features.width;
  return encoding.piecewise.map(({ knots }) => {
    const ramps = means.subarray(end, end += knots.length);
    for (let k = ramps.length - 2; k >= 0; k--) ramps[k] += ramps[k + 1];
    return ramps;
  });
}
