// A tie is a range of the items, as two words: its start and its end.

/** Item `i` of the tie that is being sorted, and its key, lie at these addresses plus 4 and 8 `i`. */
let items: usize = 0, keys: usize = 0;
/** Where the next tie that remains is written. */
let nextTie: usize = 0;
/** The pivot cannot change the outcome; drawing it keeps any order of rows from being slow. */
let random: u32 = 1;

// @inline
function keyAt(i: u32): f64 {
  return load<f64>(keys + 8 * i);
}

// @inline
function drawBelow(limit: u32): u32 {
  random = random * 1664525 + 1013904223;
  return u32((u64(random) * u64(limit)) >> 32);
}

/** Moves the items whose keys are below the pivot to the front, and returns where they end. */
// @inline
function moveBelow(start: u32, end: u32, pivot: f64, orEqual: bool): u32 {
  const ownItems = items, ownKeys = keys;
  let below = start;
  // Swapping every item is faster than a branch that is taken at random.
  for (let i = start; i < end; i++) {
    const item = load<u32>(ownItems + 4 * i), key = load<f64>(ownKeys + 8 * i);
    store<u32>(ownItems + 4 * i, load<u32>(ownItems + 4 * below));
    store<f64>(ownKeys + 8 * i, load<f64>(ownKeys + 8 * below));
    store<u32>(ownItems + 4 * below, item);
    store<f64>(ownKeys + 8 * below, key);
    below += u32(orEqual ? key <= pivot : key < pivot);
  }
  return below;
}

// @inline
function addTie(start: u32, end: u32): void {
  store<u32>(nextTie, start);
  store<u32>(nextTie, end, 4);
  nextTie += 8;
}

/** A three-way quicksort. It calls itself for the shorter side, which bounds the stack. */
function sortRange(start: u32, end: u32): void {
  while (end - start > 1) {
    const pivot = keyAt(start + drawBelow(end - start));
    const below = moveBelow(start, end, pivot, false);
    const above = moveBelow(below, end, pivot, true);
    if (above - below > 1) addTie(below, above);
    if (below - start < end - above) {
      sortRange(start, below);
      start = above;
    } else {
      sortRange(above, end);
      end = below;
    }
  }
}

/** Puts NaN first, and tells whether any two keys differ. */
function prepareKeys(start: u32, end: u32): bool {
  let differ = false;
  for (let i = start; i < end; i++) {
    if (isNaN<f64>(keyAt(i))) store<f64>(keys + 8 * i, -Infinity);
    if (keyAt(i) !== keyAt(start)) differ = true;
  }
  return differ;
}

export function collectTied(all: usize, ties: usize, tieCount: u32, out: usize): u32 {
  let count: u32 = 0;
  for (let tie = ties; tie < ties + 8 * tieCount; tie += 8) {
    for (let i = load<u32>(tie), end = load<u32>(tie, 4); i < end; i++) {
      store<u32>(out + 4 * count++, load<u32>(all + 4 * i));
    }
  }
  return count;
}

export function sortTied(
  all: usize,
  ties: usize,
  tieCount: u32,
  tiedKeys: usize,
  remaining: usize,
  seed: u32,
): u32 {
  items = all;
  nextTie = remaining;
  random = seed;
  for (let tie = ties; tie < ties + 8 * tieCount; tie += 8) {
    const start = load<u32>(tie), end = load<u32>(tie, 4);
    keys = tiedKeys - 8 * start;
    if (prepareKeys(start, end)) sortRange(start, end);
    else addTie(start, end);
    tiedKeys += 8 * (end - start);
  }
  return u32((nextTie - remaining) / 8);
}
