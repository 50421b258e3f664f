/** Where a part starts, when this many items are shared out. */
// @inline
export function partStart(part: usize, parts: usize, count: usize): usize {
  return usize(u64(count) * u64(part) / u64(parts));
}

/** The `index`th random word of a seed (MurmurHash3's finaliser), so that draws need no order. */
// @inline
export function randomWord(seed: u32, index: u32): u32 {
  let word = seed + index * 0x9e3779b9;
  word = (word ^ word >> 16) * 0x85ebca6b;
  word = (word ^ word >> 13) * 0xc2b2ae35;
  return word ^ word >> 16;
}

/** A random whole number from 0 up to, but without, `limit`. */
// @inline
export function randomBelow(limit: usize, seed: u32, index: u32): usize {
  return usize(u64(randomWord(seed, index)) * u64(limit) >> 32);
}
