import type { Random } from "@perspec/random";
import { gather, rowsWhere } from "@perspec/table";

const BLOCK_ROWS = 100;

/** Up to `count` of the rows, drawn at random and in a random order. */
export function sampleRows(rows: Uint32Array, count: number, random: Random): Uint32Array {
  const pool = rows.slice();
  const size = Math.min(Math.floor(count), pool.length);
  for (let i = 0; i < size; i++) {
    const j = i + Math.floor(random() * (pool.length - i));
    const row = pool[j];
    pool[j] = pool[i];
    pool[i] = row;
  }
  return pool.subarray(0, size);
}

/** About `count` of the rows, as evenly spread blocks, so that neighbours stay neighbours. */
export function sampleBlocks(rows: Uint32Array, count: number): Uint32Array {
  if (rows.length <= count) return rows;
  const blocks = Math.floor(count / BLOCK_ROWS);
  const step = (rows.length - BLOCK_ROWS) / (blocks - 1);
  return new Uint32Array(blocks * BLOCK_ROWS)
    .map((_, i) => rows[Math.floor(Math.floor(i / BLOCK_ROWS) * step) + i % BLOCK_ROWS]);
}

/** The rows that pass a test. A typed array's own `filter` needs several times the memory. */
export function filterRows(rows: Uint32Array, test: (row: number) => boolean): Uint32Array {
  return gather(rows, rowsWhere(rows.length, (i) => test(rows[i])));
}
