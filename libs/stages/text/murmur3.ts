/** The hash of Spark's `HashingTF`: 32-bit MurmurHash3 of a term's UTF-8 bytes. */

const SEED = 42;
const encoder = new TextEncoder();
let bytes = new Uint8Array(256);

function scramble(block: number): number {
  const product = Math.imul(block, 0xcc9e2d51);
  return Math.imul((product << 15) | (product >>> 17), 0x1b873593);
}

function mix(hash: number, block: number): number {
  const mixed = hash ^ scramble(block);
  return (Math.imul((mixed << 13) | (mixed >>> 19), 5) + 0xe6546b64) | 0;
}

/** Writes the term to `bytes`, and returns its length there. The encoder is slow to call. */
function encode(term: string): number {
  if (bytes.length < 3 * term.length) bytes = new Uint8Array(3 * term.length);
  const out = bytes;
  for (let i = 0; i < term.length; i++) {
    const unit = term.charCodeAt(i);
    if (unit > 0x7f) return encoder.encodeInto(term, out).written;
    out[i] = unit;
  }
  return term.length;
}

/** With `asSpark2`, each byte after the last whole block is mixed in as a block of its own. */
export function hashTerm(term: string, asSpark2: boolean): number {
  const length = encode(term);
  const data = bytes;
  const whole = length & ~3;
  let hash = SEED;
  for (let i = 0; i < whole; i += 4) {
    hash = mix(hash, data[i] | (data[i + 1] << 8) | (data[i + 2] << 16) | (data[i + 3] << 24));
  }
  if (asSpark2) {
    for (let i = whole; i < length; i++) hash = mix(hash, (data[i] << 24) >> 24);
  } else {
    let tail = 0;
    for (let i = length - 1; i >= whole; i--) tail = (tail << 8) | data[i];
    hash ^= scramble(tail);
  }
  hash ^= length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}
