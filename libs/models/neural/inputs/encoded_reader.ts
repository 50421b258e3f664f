import { FeatureReader, type RowReader, rowsWhere, type VectorColumn } from "@perspec/table";
import type { InputEncoding } from "../mlp/state.ts";

/** The soft clip is flat long before this, and the square of this does not overflow. */
export const MAX_MAGNITUDE = 1e100;

/** How many inputs an encoding gives. */
export function encodedWidth({ centres, piecewise }: InputEncoding): number {
  return piecewise.reduce((sum, { knots }) => sum + knots.length, centres.length);
}

/** The interval between knots that holds `x`, or the nearest one, by its lower knot. */
function findInterval(knots: Float64Array, x: number): number {
  let low = 0;
  // A branch on the comparison would be mispredicted half of the time.
  for (let count = knots.length - 1; count > 1; count -= count >> 1) {
    low += count >> 1 & -Number(x >= knots[low + (count >> 1)]);
  }
  return low;
}

/** How far `x` is through the interval that starts at knot `low`, from 0 to 1. */
function positionInInterval(knots: Float64Array, low: number, x: number): number {
  return Math.min(Math.max((x - knots[low]) / (knots[low + 1] - knots[low]), 0), 1);
}

/** Reads the inputs that an `InputEncoding` makes of the features. */
class EncodedReader implements RowReader {
  readonly width: number;
  readonly inputs: Uint32Array;
  readonly values: Float64Array;
  private readonly features: FeatureReader;
  /** The features whose zeros do not stay zero. */
  private readonly shifted: Uint32Array;
  /** The row being read, with its zeros. */
  private readonly row: Float64Array;
  private count = 0;

  constructor(private readonly encoding: InputEncoding) {
    const { centres } = encoding;
    this.width = encodedWidth(encoding);
    this.inputs = new Uint32Array(this.width);
    this.values = new Float64Array(this.width);
    this.features = new FeatureReader(centres.length);
    this.shifted = rowsWhere(centres.length, (feature) => centres[feature] !== 0);
    this.row = new Float64Array(centres.length);
  }

  read(column: VectorColumn, row: number): number {
    const found = this.features.read(column, row);
    const { shifted, features: { inputs, values } } = this;
    this.count = 0;
    let next = 0;
    for (let i = 0; i < found; i++) {
      const feature = inputs[i];
      this.row[feature] = values[i];
      for (; next < shifted.length && shifted[next] <= feature; next++) {
        if (shifted[next] < feature) this.addScaled(shifted[next]);
      }
      this.addScaled(feature);
    }
    while (next < shifted.length) this.addScaled(shifted[next++]);
    this.addKnots();
    for (let i = 0; i < found; i++) this.row[inputs[i]] = 0;
    return this.count;
  }

  private addScaled(feature: number): void {
    const { centres, scales, limit } = this.encoding;
    const scaled = (this.row[feature] - centres[feature]) / scales[feature];
    const z = Math.min(Math.max(scaled, -MAX_MAGNITUDE), MAX_MAGNITUDE);
    this.add(feature, z / Math.sqrt(1 + (z / limit) * (z / limit)));
  }

  private addKnots(): void {
    let start = this.row.length;
    for (const { feature, knots } of this.encoding.piecewise) {
      const low = findInterval(knots, this.row[feature]);
      const position = positionInInterval(knots, low, this.row[feature]);
      this.add(start + low, 1 - position);
      this.add(start + low + 1, position);
      start += knots.length;
    }
  }

  private add(input: number, value: number): void {
    if (value === 0) return;
    this.inputs[this.count] = input;
    this.values[this.count++] = value;
  }
}

/** The reader of a network's inputs, from features of this width. */
export function inputReader(width: number, encoding?: InputEncoding): RowReader {
  return encoding ? new EncodedReader(encoding) : new FeatureReader(width);
}
