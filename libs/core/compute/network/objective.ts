import type { Objective, VectorSpace } from "../solvers/objective.ts";
import { MAX_PARTS } from "../threads/thread_group.ts";
import type { Address } from "../wasm/arena.ts";
import type { PackedRows } from "./packing/pack_rows.ts";
import { FULL_PASS, type KernelSession, passParts } from "./session.ts";

/** Vector arithmetic is split into parts of about this many numbers. */
const PART_LENGTH = 2 ** 15;

function countVectorParts(length: number): number {
  return Math.min(Math.ceil(length / PART_LENGTH), MAX_PARTS);
}

function kernelSpace({ arena, layout, threads }: KernelSession): VectorSpace {
  return {
    create: () => arena.array(Float64Array, layout.size),
    dot: (a, b) =>
      threads.run("dot", countVectorParts(a.length), a.length / 2, a.byteOffset, b.byteOffset),
    combine({ length, byteOffset }, p, a, q, b) {
      threads.run(
        "combine",
        countVectorParts(length),
        length / 2,
        byteOffset,
        p,
        a.byteOffset,
        q,
        b.byteOffset,
      );
    },
  };
}

/** The solvers work in f64, so an f32 kernel gets a rounded copy of their weights. */
function kernelCopier(
  { arena, layout, threads }: KernelSession,
): (weights: Float64Array) => Address {
  if (layout.precision === "f64") return (weights) => weights.byteOffset;
  const copy = arena.allocate(layout.size * layout.realBytes);
  return ({ length, byteOffset }) => {
    threads.run("toFloat32", countVectorParts(length), length / 2, copy, byteOffset);
    return copy;
  };
}

/** The mean loss over all the rows, with the L2 penalty. */
export function fullBatchObjective(
  session: KernelSession,
  rows: PackedRows,
  l2: number,
): Objective & { forKernel(weights: Float64Array): Address } {
  const { arena, layout: { size, realBytes, matrices }, threads } = session;
  const space = kernelSpace(session);
  const forKernel = kernelCopier(session);
  const parts = passParts(session.layout, rows, rows.count);
  const bytes = size * realBytes;
  const gradients = arena.allocate(parts * bytes);

  function penalise(weights: Float64Array, gradient: Float64Array): number {
    let squares = 0;
    for (const { start, stride, inputs } of matrices) {
      const [matrix, derivatives] = [weights, gradient]
        .map((vector) => vector.subarray(start + stride, start + (inputs + 1) * stride));
      if (inputs === 0) continue;
      squares += space.dot(matrix, matrix);
      space.combine(derivatives, 1, derivatives, l2, matrix);
    }
    return l2 / 2 * squares;
  }

  function evaluate(weights: Float64Array, gradient: Float64Array): number {
    const { address, count } = rows;
    const at = forKernel(weights);
    const loss = threads.run("pass", parts, address, 0, count, at, gradients, bytes, ...FULL_PASS);
    const sumParts = Math.min(countVectorParts(size * parts), Math.ceil(size / 256));
    threads.run(
      "sumGradients",
      sumParts,
      size / 2,
      gradient.byteOffset,
      gradients,
      parts,
      1 / count,
    );
    return loss / count + (l2 > 0 ? penalise(weights, gradient) : 0);
  }

  return { space, evaluate, forKernel };
}
