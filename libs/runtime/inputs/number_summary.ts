import type { Column, Numbers } from "@perspec/table";

/** The arrays that hold a column's numbers. One-hot entries have no scale, and are left out. */
function numberArrays(column: Column): Numbers[] {
  if (column.type === "number") return [column.values];
  if (column.type !== "vector") return [];
  return column.parts.flatMap((part) => part.kind === "oneHot" ? [] : [part.values]);
}

/** The range and the order of magnitude of a column's finite numbers, added up batch by batch. */
export class NumberSummary {
  count = 0;
  min = Infinity;
  max = -Infinity;
  /** How many lie outside the bounds. */
  outside = 0;
  nonZero = 0;
  private logSum = 0;
  private logSquares = 0;

  constructor(private readonly low = -Infinity, private readonly high = Infinity) {}

  add(column: Column): this {
    // Whether a vector stores its zeros depends on the file's format, so they never count.
    const skipsZeros = column.type === "vector";
    for (const values of numberArrays(column)) {
      for (let i = 0; i < values.length; i++) {
        const value = values[i];
        if (!Number.isFinite(value) || (skipsZeros && value === 0)) continue;
        this.count++;
        if (value < this.min) this.min = value;
        if (value > this.max) this.max = value;
        if (value < this.low || value > this.high) this.outside++;
        if (value === 0) continue;
        const log = Math.log(Math.abs(value));
        this.nonZero++;
        this.logSum += log;
        this.logSquares += log * log;
      }
    }
    return this;
  }

  get logMean(): number {
    return this.logSum / this.nonZero;
  }

  get logDeviation(): number {
    return Math.sqrt(Math.max(this.logSquares / this.nonZero - this.logMean ** 2, 0));
  }
}
