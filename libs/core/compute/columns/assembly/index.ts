// The loops of ../kernel.ts, which declares these exports. A size is that of an element, in bytes.

function lookUpAs<Value, Index>(
  out: usize,
  values: usize,
  length: u32,
  indices: usize,
  count: usize,
): void {
  for (let i: usize = 0; i < count; i++) {
    const index = min<u32>(u32(i32(load<Index>(indices + i * sizeof<Index>()))), length);
    store<Value>(out + i * sizeof<Value>(), load<Value>(values + index * sizeof<Value>()));
  }
}

function lookUpBy<Index>(
  out: usize,
  values: usize,
  size: u32,
  length: u32,
  indices: usize,
  count: usize,
): void {
  if (size === 1) lookUpAs<u8, Index>(out, values, length, indices, count);
  else if (size === 2) lookUpAs<u16, Index>(out, values, length, indices, count);
  else if (size === 4) lookUpAs<u32, Index>(out, values, length, indices, count);
  else lookUpAs<u64, Index>(out, values, length, indices, count);
}

export function lookUp(
  out: usize,
  values: usize,
  size: u32,
  length: u32,
  indices: usize,
  indexSize: u32,
  count: usize,
): void {
  if (indexSize === 1) lookUpBy<i8>(out, values, size, length, indices, count);
  else if (indexSize === 2) lookUpBy<i16>(out, values, size, length, indices, count);
  else lookUpBy<i32>(out, values, size, length, indices, count);
}

export function fillRange(out: usize, start: u32, count: u32): void {
  for (let i: u32 = 0; i < count; i++) store<u32>(out + 4 * i, start + i);
}

// @inline
function codeAt(codes: usize, size: u32, i: usize): u32 {
  if (size === 1) return u32(i32(load<i8>(codes + i)));
  return size === 2 ? u32(i32(load<i16>(codes + 2 * i))) : load<u32>(codes + 4 * i);
}

export function countCodes(
  counts: usize,
  length: u32,
  codes: usize,
  size: u32,
  count: usize,
): void {
  for (let i: usize = 0; i < count; i++) {
    const at = counts + 4 * min(codeAt(codes, size, i), length);
    store<u32>(at, load<u32>(at) + 1);
  }
}

export function countPairs(
  counts: usize,
  width: u32,
  first: usize,
  firstSize: u32,
  second: usize,
  secondSize: u32,
  count: usize,
): void {
  for (let i: usize = 0; i < count; i++) {
    const pair = codeAt(first, firstSize, i) * width + codeAt(second, secondSize, i);
    const at = counts + 4 * min(pair, width * width);
    store<u32>(at, load<u32>(at) + 1);
  }
}

export function argMaxByRow(out: usize, values: usize, width: u32, rows: usize): void {
  for (let row: usize = 0; row < rows; row++, values += 8 * width) {
    let best: u32 = 0;
    for (let k: u32 = 1; k < width; k++) {
      best = select<u32>(k, best, load<f64>(values + 8 * k) > load<f64>(values + 8 * best));
    }
    store<u32>(out + 4 * row, best);
  }
}

export function firstOutside(values: usize, count: i32, low: f64, high: f64): i32 {
  for (let i = 0; i < count; i++) {
    const value = load<f64>(values + 8 * i);
    if (!(value >= low && value <= high)) return i;
  }
  return -1;
}
