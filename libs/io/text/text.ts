/** UTF-8 bytes without a byte-order mark. */
export interface Text {
  readonly path: string;
  /** About how many bytes there are, where that is known. */
  readonly size?: number;
  chunks(): AsyncIterable<Uint8Array>;
  /** Some of the bytes again, where they can be had at once. */
  bytesAt?(offset: number, length: number): Uint8Array | undefined;
}
