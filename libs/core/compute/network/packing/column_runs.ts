/**
 * Writes the runs of one-hot features in the kernel, a column at a time.
 *
 * @module
 */
import type { OneHotPart, VectorColumn } from "@perspec/table";
import type { Address, Arena } from "../../wasm/arena.ts";
import type { NetworkLayout } from "../layout.ts";
import { recordBytes } from "../records.ts";
import { packingKernel, typedCopy } from "./kernel.ts";

/** For each run: its first row, whose entries all its rows share, and how many rows it has. */
export interface RunRows {
  readonly firstRows: Uint32Array;
  readonly sizes: Uint32Array;
}

/**
 * Two tables, indexed by slot plus one: the slot's matrix row, or 0 if it makes no entry, and its
 * value. The rows are checked here, since native code does not check them.
 */
function slotTables(
  arena: Arena,
  { matrices: [{ inputs }] }: NetworkLayout,
  { scale, width }: OneHotPart,
  rowOf: (slot: number) => number,
): [Address, Address] {
  const [rows, values] = [
    arena.array(Uint32Array, width + 1),
    arena.array(Float64Array, width + 1),
  ];
  for (let slot = 0; slot < width; slot++) {
    const value = values[slot + 1] = scale ? scale[slot] : 1;
    if (rowOf(slot) > inputs) throw new RangeError(`The network has no input ${rowOf(slot) - 1}`);
    if (value !== 0) rows[slot + 1] = Math.max(rowOf(slot), 0);
  }
  return [rows.byteOffset, values.byteOffset];
}

/** Runs with the one-hot parts, for a matrix that has each feature in the row that `rowOf` gives. */
export function writeOneHotRuns(
  arena: Arena,
  layout: NetworkLayout,
  { parts }: VectorColumn,
  rowOf: Int32Array,
  { firstRows, sizes }: RunRows,
): Address {
  const packing = packingKernel(arena);
  const stride = 1 + parts.filter((part) => part.kind === "oneHot").length;
  const { realBytes } = layout, count = sizes.length;
  const runs = [arena.reserve(count * recordBytes("Run")), count, realBytes] as const;
  const entries = arena.reserve(2 * realBytes * count * stride);
  arena.scoped(() => {
    packing.startRuns(...runs, arena.words(sizes), entries, stride);
    const rows = arena.words(firstRows);
    let end = 0;
    for (const part of parts) {
      const first = (end += part.width) - part.width;
      if (part.kind !== "oneHot") continue;
      arena.scoped(() => {
        const tables = slotTables(arena, layout, part, (slot) => rowOf[first + slot]);
        packing.appendSlots(...runs, rows, ...typedCopy(arena, part.slots), part.width, ...tables);
      });
    }
  });
  return runs[0];
}
