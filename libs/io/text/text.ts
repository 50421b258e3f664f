/** UTF-8 bytes without a byte-order mark. */
export interface Utf8Text {
  readonly path: string;
  /** The approximate number of bytes, if it is known. */
  readonly size?: number;
  /** With `reuse`, a chunk may be overwritten once the next one is asked for. */
  chunks(reuse?: boolean): AsyncIterable<Uint8Array>;
  /** A range of the bytes, if the source allows random access. */
  bytesAt?(offset: number, length: number): Uint8Array | undefined;
}
