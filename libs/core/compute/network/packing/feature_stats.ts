import type { DensePart, OneHotPart, SparsePart, VectorColumn } from "@perspec/table";
import { type Arena, withArena } from "../../wasm/arena.ts";
import { packingKernel, PIECE_LENGTH, typedCopy } from "./kernel.ts";

/** Per feature: how many rows are not 0, and the sum of their squares. */
export interface FeatureStats {
  readonly counts: Uint32Array;
  readonly squares: Float64Array;
}

function countOneHot(arena: Arena, { slots, scale, width }: OneHotPart, stats: FeatureStats): void {
  const counts = arena.array(Uint32Array, width + 1);
  for (let start = 0; start < slots.length; start += PIECE_LENGTH) {
    const end = Math.min(start + PIECE_LENGTH, slots.length);
    arena.scoped(() =>
      packingKernel(arena).countSlots(
        ...typedCopy(arena, slots, start, end),
        end - start,
        width,
        counts.byteOffset,
      )
    );
  }
  stats.counts.set(counts.subarray(1));
  stats.counts.forEach((count, slot) => stats.squares[slot] = count * (scale?.[slot] ?? 1) ** 2);
}

function countDense(arena: Arena, { values, width }: DensePart, stats: FeatureStats): void {
  const [counts, squares] = [arena.array(Uint32Array, width), arena.array(Float64Array, width)];
  const step = Math.ceil(PIECE_LENGTH / width) * width;
  for (let start = 0; start < values.length; start += step) {
    const end = Math.min(start + step, values.length);
    arena.scoped(() =>
      packingKernel(arena).countValues(
        ...typedCopy(arena, values, start, end),
        end - start,
        width,
        counts.byteOffset,
        squares.byteOffset,
      )
    );
  }
  stats.counts.set(counts);
  stats.squares.set(squares);
}

function countSparse({ indices, values }: SparsePart, { counts, squares }: FeatureStats): void {
  for (let at = 0; at < values.length; at++) {
    counts[indices[at]] += Number(values[at] !== 0);
    squares[indices[at]] += values[at] * values[at];
  }
}

export function computeFeatureStats({ width, parts }: VectorColumn): FeatureStats {
  const [counts, squares] = [new Uint32Array(width), new Float64Array(width)];
  let end = 0;
  for (const part of parts) {
    const start = end;
    end += part.width;
    const own = { counts: counts.subarray(start, end), squares: squares.subarray(start, end) };
    if (part.kind === "sparse") countSparse(part, own);
    else if (part.kind === "dense") withArena(0, (arena) => countDense(arena, part, own));
    else withArena(0, (arena) => countOneHot(arena, part, own));
  }
  return { counts, squares };
}
