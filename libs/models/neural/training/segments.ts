import type { InputPlan, KernelRecord, KernelSession, Matrix } from "@perspec/compute/network";
import type { Address } from "@perspec/compute/wasm";

type Segment = KernelRecord<"Segment">;

/** About how many weights a segment holds. */
const SEGMENT_LENGTH = 4096;

/**
 * Cuts the weights into the segments that Adam updates. With `marks`, the sparse inputs are
 * updated only when they are marked. `rampMeans` has an array for each feature with knots.
 */
export function cutIntoSegments(
  { arena, layout: { matrices, realBytes, Real } }: KernelSession,
  plan: InputPlan,
  rampMeans: readonly Float64Array[],
  marks: Address,
): Segment[] {
  const segments: Segment[] = [];

  function add(
    { start, stride }: Matrix,
    row: number,
    rows: number,
    rest?: Partial<Segment>,
  ): void {
    const location = {
      start: (start + row * stride) * realBytes,
      rows,
      rowBytes: stride * realBytes,
    };
    segments.push({ ...location, isBias: Number(row === 0), rampMeans: 0, marks: 0, ...rest });
  }

  function addRange(matrix: Matrix, first: number, count: number, marks: Address = 0): void {
    const step = Math.ceil(SEGMENT_LENGTH / matrix.stride) * (marks ? 16 : 1);
    for (let row = first; row < first + count; row += step) {
      add(matrix, row, Math.min(step, first + count - row), { marks: marks && marks + row });
    }
  }

  const [first, ...later] = matrices;
  add(first, 0, 1);
  addRange(first, 1, plan.dense);
  addRange(first, 1 + plan.dense, plan.sparse, marks);
  let row = 1 + plan.dense + plan.sparse;
  for (const means of rampMeans) {
    const stored = arena.array(Real, means.length);
    stored.set(means);
    add(first, row, means.length, { rampMeans: stored.byteOffset });
    row += means.length;
  }
  for (const matrix of later) {
    add(matrix, 0, 1);
    addRange(matrix, 1, matrix.inputs);
  }
  return segments;
}
