import { byteSize } from "@perspec/diagnostics";
import { type Dictionary, PackedDictionary, sharedArray, textsOf } from "@perspec/table";
import { LIMITS, tooLarge } from "../limits.ts";
import { encode } from "../text/bytes.ts";

/** More distinct texts than this stay packed as bytes. */
const MAX_STRINGS = 4096;

/** A table of so many slots no longer fits the processor's cache. */
const UNCACHED_SLOTS = 2 ** 18;
const FNV_PRIME = 0x1000193;

const ascii = new Uint8Array(256);

/** Interns byte sequences: gives each distinct one a code, in order of appearance, without making strings of them. */
export class TextPool {
  count = 0;
  private bytes: Uint8Array = new Uint8Array(64);
  private offsets: Uint32Array = new Uint32Array(9);
  /** An open-addressed table of pairs: a hash, and its text's code plus one. */
  private slots = new Int32Array(32);

  constructor(private readonly shared = false) {}

  /** Bytes used by the texts so far, with an offset and two slots each. Spare capacity is not counted. */
  get byteLength(): number {
    return this.offsets[this.count] + 20 * this.count;
  }

  /** The code of the bytes from `start` to `end`. */
  intern(source: Uint8Array, start = 0, end = source.length): number {
    let hash = end - start;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ source[at], FNV_PRIME);
    return this.internHashed(source, start, end, hash ^ hash >> 15);
  }

  internString(text: string): number {
    // Most texts are short and in ASCII, for which the encoder's call costs more than this loop.
    let bits = text.length > ascii.length ? 0x80 : 0;
    for (let i = 0; i < text.length && bits < 0x80; i++) bits |= ascii[i] = text.charCodeAt(i);
    return bits < 0x80 ? this.intern(ascii, 0, text.length) : this.intern(encode(text));
  }

  /** Loads the slots of these hashes. The loads are independent, so their cache misses overlap. */
  prefetch(hashes: Int32Array, count: number): void {
    const { slots } = this;
    if (slots.length < UNCACHED_SLOTS) return;
    const mask = slots.length - 1;
    // The value is stored again, because the compiler would remove a load whose value is unused.
    for (let i = 0; i < count; i++) slots[(hashes[i] << 1) & mask] |= 0;
  }

  /** For a caller that has hashed the bytes. All texts of one pool need the same hash function. */
  internHashed(source: Uint8Array, start: number, end: number, hash: number): number {
    const { slots, bytes, offsets } = this;
    const mask = slots.length - 1;
    for (let slot = (hash << 1) & mask;; slot = (slot + 2) & mask) {
      const code = slots[slot + 1] - 1;
      if (code < 0) return this.add(source, start, end, hash, slot);
      if (slots[slot] !== hash) continue;
      let known = offsets[code] | 0, at = start;
      if ((offsets[code + 1] | 0) - known !== end - start) continue;
      while (at < end && bytes[known++] === source[at]) at++;
      if (at === end) return code;
    }
  }

  /** Reserves `factor` times the current size, so that a column of ids is not reallocated repeatedly. */
  reserve(factor: number): void {
    const count = Math.ceil(this.count * factor);
    this.growBytes(Math.ceil(this.offsets[this.count] * factor * 1.25));
    this.growOffsets(count + 1);
    this.growSlots(2 ** Math.ceil(Math.log2(2 * count)));
  }

  /** The texts from the code `first` on. */
  packed(first = 0): PackedDictionary {
    return new PackedDictionary(
      this.bytes.subarray(0, this.offsets[this.count]),
      this.offsets.subarray(first, this.count + 1),
    );
  }

  /** The same, as strings if they are few. */
  dictionary(first = 0): Dictionary {
    const packed = this.packed(first);
    return packed.length > MAX_STRINGS ? packed : textsOf(packed);
  }

  private add(source: Uint8Array, start: number, end: number, hash: number, slot: number): number {
    const code = this.count;
    let to = this.offsets[code];
    const needed = to + end - start;
    if (needed > LIMITS.bufferBytes) {
      throw tooLarge(`A column has more than ${byteSize(LIMITS.bufferBytes)} of distinct text`);
    }
    if (needed > this.bytes.length) this.growBytes(2 * needed);
    if (code + 2 > this.offsets.length) this.growOffsets(2 * this.offsets.length);
    const bytes = this.bytes;
    for (let at = start; at < end; at++) bytes[to++] = source[at];
    this.offsets[++this.count] = to;
    this.slots[slot] = hash;
    this.slots[slot + 1] = code + 1;
    // A small table is kept sparse for speed, a large one up to three quarters full for size.
    const load = this.count < 2 ** 12 ? 0.25 : 0.75;
    if (2 * this.count > load * this.slots.length) this.growSlots(2 * this.slots.length);
    return code;
  }

  private growBytes(wanted: number): void {
    const length = Math.min(wanted, LIMITS.bufferBytes);
    if (length <= this.bytes.length) return;
    const bytes = this.isLarge() ? sharedArray(Uint8Array, length) : new Uint8Array(length);
    bytes.set(this.bytes.subarray(0, this.offsets[this.count]));
    this.bytes = bytes;
  }

  private growOffsets(length: number): void {
    if (length <= this.offsets.length) return;
    const offsets = this.isLarge() ? sharedArray(Uint32Array, length) : new Uint32Array(length);
    offsets.set(this.offsets.subarray(0, this.count + 1));
    this.offsets = offsets;
  }

  private growSlots(length: number): void {
    const old = this.slots;
    if (length <= old.length) return;
    const slots = this.slots = new Int32Array(length);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let to = (old[from] << 1) & (length - 1);
      while (slots[to + 1] !== 0) to = (to + 2) & (length - 1);
      slots[to] = old[from];
      slots[to + 1] = old[from + 1];
    }
  }

  private isLarge(): boolean {
    return this.shared && this.count > MAX_STRINGS;
  }
}
