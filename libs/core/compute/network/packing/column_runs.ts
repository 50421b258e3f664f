/**
 * Writes runs in the kernel, straight from the parts of the features. Each run gets room for the
 * most entries that a row can have, so this does not suit sparse parts.
 *
 * @module
 */
import type { OneHotPart, VectorColumn } from "@perspec/table";
import type { Address, Arena } from "../../wasm/arena.ts";
import type { NetworkLayout } from "../layout.ts";
import { recordBytes, writeRecords } from "../records.ts";
import { packingKernel, typedCopy } from "./kernel.ts";

/** For each run: its first row, whose entries all its rows share, and how many rows it has. */
export interface RunRows {
  readonly firstRows: Uint32Array;
  readonly sizes: Uint32Array;
}

/** How many entries a row can have, the bias included; Infinity if a part is sparse. */
export function maxEntries({ parts }: VectorColumn): number {
  const entries = { oneHot: () => 1, dense: (width: number) => width, sparse: () => Infinity };
  return parts.reduce((sum, { kind, width }) => sum + entries[kind](width), 1);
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

function allocateRuns(arena: Arena, { realBytes }: NetworkLayout, count: number, stride: number) {
  const runs = [arena.reserve(count * recordBytes("Run")), count, realBytes] as const;
  return { runs, entries: arena.reserve(2 * realBytes * count * stride) };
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
  const { runs, entries } = allocateRuns(arena, layout, sizes.length, stride);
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

/** A run for each row of a range, with all its features in order. The layout is one of f64. */
export function writeRowRuns(
  arena: Arena,
  layout: NetworkLayout,
  features: VectorColumn,
  start: number,
  end: number,
): Address {
  const { runs: [runs, rows], entries } = allocateRuns(
    arena,
    layout,
    end - start,
    maxEntries(features),
  );
  let nextInput = 1;
  const parts = features.parts.map((part) => {
    const { width } = part;
    const firstInput = (nextInput += width) - width;
    const [numbers, type] = part.kind === "oneHot"
      ? typedCopy(arena, part.slots, start, end)
      : typedCopy(arena, part.values, start * width, end * width);
    const [slotInputs, slotValues] = part.kind === "oneHot"
      ? slotTables(arena, layout, part, (slot) => firstInput + slot)
      : [0, 0];
    return { numbers, type, width, firstInput, slotInputs, slotValues };
  });
  packingKernel(arena).writeRows(
    runs,
    rows,
    writeRecords(arena, "Part", parts),
    parts.length,
    entries,
  );
  return runs;
}
