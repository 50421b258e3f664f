/** A step of Spark's `XORShiftRandom`. */
// @inline
function nextState(state: u64): u64 {
  state ^= state << 21;
  state ^= state >> 35;
  return state ^ (state << 4);
}

export function drawParts(
  state: u64,
  rows: usize,
  count: usize,
  low: f64,
  high: f64,
  ends: usize,
): u64 {
  for (let i: usize = 0; i < count; i++) {
    const first = nextState(state);
    state = nextState(first);
    const bits = (first & ((1 << 26) - 1)) << 27 | state & ((1 << 27) - 1);
    const draw = f64(i64(bits)) / f64(i64(1) << 53);
    const part = ends + 4 * (u32(draw >= low) + u32(draw >= high)), end = load<u32>(part);
    store<u32>(end, load<u32>(rows + 4 * i));
    store<u32>(part, end + 4);
  }
  return state;
}
