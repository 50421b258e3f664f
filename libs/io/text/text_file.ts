import { Buffer, isAscii, isUtf8 } from "node:buffer";
import { type Location, UserError } from "@perspec/diagnostics";
import type { InputFile, ReadingRecord } from "@perspec/plugin";
import type { ReaderNotices } from "../reader_notices.ts";
import { type OpenFile, rangeReaderFor } from "../source/input_file.ts";
import { decode, encode, joinBytes, LF, readHead } from "./bytes.ts";
import { detectEncoding, isLegacyEncoding, unicodeSignature } from "./encoding.ts";
import { canonicalEncoding } from "./encoding_option.ts";
import type { RowIndex } from "./row_index.ts";
import type { Utf8Text } from "./text.ts";

/** Bytes that the detector sees, from the first that is not ASCII, and before that one. */
const SAMPLE_BYTES = 2 ** 16;
const CONTEXT_BYTES = 64;
/** No encoding uses a byte below this one within a character of several bytes. */
const LOWEST_TRAIL_BYTE = 0x30;
const LATIN_1 = "iso-8859-1";
const LATIN_1_NAMES = /^(iso[-_]?8859[-_]?1|latin[-_]?1|l1)$/i;

/** A file in any encoding, as UTF-8. The encoding is detected at the first byte that is not ASCII. */
export class TextFile implements Utf8Text {
  readonly path: string;
  readonly size?: number;
  /** Maps offsets in the file to offsets in the UTF-8 text, at some boundaries between characters. */
  private readonly offsetMap = new Map([[0, 0]]);
  /** Some bytes that the encoding does not assign were replaced. */
  private isRepaired = false;

  private constructor(
    private readonly file: InputFile,
    private readonly notices: ReaderNotices,
    private readonly markLength: number,
    private readonly recorded: string | undefined,
    private knownEncoding?: string,
    private readonly lenient = false,
  ) {
    this.path = file.path;
    this.size = file.size;
  }

  /** The encoding is that of a byte-order mark, else `given`, else UTF-8, else a recorded or guessed one. */
  static async open(
    file: InputFile,
    notices: ReaderNotices,
    given?: string,
    reading?: ReadingRecord,
  ): Promise<TextFile> {
    const { encoding: signed, markLength } = unicodeSignature(await readHead(file.chunks(), 8));
    const encoding = markLength > 0 || !given ? signed : canonicalEncoding(given);
    const recorded = [reading?.encoding, (file as OpenFile).siblingEncoding].find(isLegacyEncoding);
    const text = new TextFile(file, notices, markLength, recorded, encoding);
    if ((await readHead(text.chunks(), 512)).includes(0)) throw text.notText();
    return text;
  }

  /** As Java decodes: nothing is guessed, Latin-1 is not windows-1252, and a bad byte is U+FFFD. */
  static async openAsJava(
    file: InputFile,
    notices: ReaderNotices,
    given = "utf-8",
  ): Promise<TextFile> {
    const { encoding: signed, markLength } = unicodeSignature(await readHead(file.chunks(), 8));
    const named = LATIN_1_NAMES.test(given) ? LATIN_1 : canonicalEncoding(given);
    const text = new TextFile(
      file,
      notices,
      markLength,
      undefined,
      markLength ? signed : named,
      true,
    );
    if ((await readHead(text.chunks(), 512)).includes(0)) throw text.notText();
    return text;
  }

  get encoding(): string {
    return this.knownEncoding ?? "utf-8";
  }

  bytesAt(offset: number, length: number): Uint8Array | undefined {
    if (this.encoding !== "utf-8" || this.isRepaired) return undefined;
    return rangeReaderFor(this.file)?.(offset + this.markLength, length);
  }

  /** Counts the rows that Spark puts before a split at a file offset. Spark cannot split UTF-16. */
  rowCounter(index: Pick<RowIndex, "rowsUpTo">): ((offset: number) => number) | undefined {
    const { encoding, markLength } = this;
    if (encoding === "utf-8" && !this.isRepaired) {
      return (offset) => index.rowsUpTo(offset - markLength);
    }
    if (encoding.startsWith("utf-16")) return undefined;
    return (fileOffset) => {
      const offset = fileOffset - markLength;
      const stored = [...this.offsetMap.keys()].reduce((best, at) =>
        at > best && at <= offset ? at : best
      );
      const bytes = rangeReaderFor(this.file)?.(stored + markLength, offset - stored);
      const { length } = converterFor(encoding, () => {})(bytes ?? new Uint8Array(0), false)!;
      return index.rowsUpTo(this.offsetMap.get(stored)! + length);
    };
  }

  async *chunks(reuse?: boolean): AsyncIterable<Uint8Array> {
    let convert: Converter | undefined;
    let context: Uint8Array = new Uint8Array(0);
    let held: Uint8Array[] = [];
    let heldBytes = 0, stored = 0, recoded = 0, isBad = false;
    for await (const [chunk, last] of this.rawChunks(reuse)) {
      if (!convert && !this.knownEncoding && heldBytes === 0) {
        const ascii = isAscii(chunk) ? chunk.length : chunk.findIndex((byte) => byte >= 0x80);
        if (ascii > 0) yield chunk.subarray(0, ascii);
        this.offsetMap.set(stored += ascii, recoded += ascii);
        const tail = chunk.subarray(Math.max(0, ascii - CONTEXT_BYTES), ascii);
        context = joinBytes([context, tail]).subarray(-CONTEXT_BYTES);
        held = [chunk.subarray(ascii)];
      } else held.push(chunk);
      heldBytes += held.at(-1)!.length;
      if (heldBytes === 0 && !convert) continue;
      if (!this.knownEncoding && heldBytes <= SAMPLE_BYTES && !last) {
        held.push(held.pop()!.slice());
        continue;
      }
      const bytes = joinBytes(held);
      [held, heldBytes] = [[], 0];
      this.knownEncoding ??= await this.detect(context, bytes);
      convert ??= converterFor(this.encoding, this.lenient ? () => isBad = true : undefined);
      const converted = convert(bytes, last);
      if (!converted) throw await this.undecodable();
      if (isBad && !this.isRepaired) await this.warnOfRepair();
      const lineEnd = bytes.lastIndexOf(LF);
      if (lineEnd >= 0) this.offsetMap.set(stored + lineEnd, recoded + converted.lastIndexOf(LF));
      stored += bytes.length;
      recoded += converted.length;
      yield converted;
    }
  }

  /** The bytes after the byte-order mark, and then an empty chunk that is flagged as the last. */
  private async *rawChunks(reuse?: boolean): AsyncIterable<[Uint8Array, boolean]> {
    let skip = this.markLength;
    for await (const chunk of (this.file as OpenFile).chunks(reuse)) {
      if (skip < chunk.length) yield [chunk.subarray(skip), false];
      skip = Math.max(0, skip - chunk.length);
    }
    yield [new Uint8Array(0), true];
  }

  /** The sample does not depend on the sizes of the chunks, so every engine gets one answer. */
  private async detect(context: Uint8Array, bytes: Uint8Array): Promise<string> {
    const end = bytes.length <= SAMPLE_BYTES
      ? bytes.length
      : bytes.subarray(0, SAMPLE_BYTES).findLastIndex((byte) => byte < LOWEST_TRAIL_BYTE) + 1;
    const sample = joinBytes([context, bytes.subarray(0, end)]);
    if (sample.includes(0)) throw this.notText();
    const { encoding, guess } = await detectEncoding(sample, this.recorded);
    if (guess) {
      this.notices.note("guessed-encoding", `${guess}; if wrong, set encoding.`, { encoding });
    }
    return encoding;
  }

  private notText(): UserError {
    return new UserError({
      code: "binary-file",
      message: "The file is binary, or text in an encoding that is not read",
      hint:
        "Save it as CSV in UTF-8, or as Parquet, .xlsx, JSON Lines or LIBSVM. For UTF-16, set encoding.",
      location: { file: this.path },
    });
  }

  private async undecodable(): Promise<UserError> {
    return new UserError({
      code: "unknown-encoding",
      message: `These bytes are not ${this.encoding} text`,
      hint: "Save the file as UTF-8, or set encoding, such as windows-1252, gbk, " +
        "windows-1251 or shift_jis.",
      location: await this.firstBadByte(),
    });
  }

  private async warnOfRepair(): Promise<void> {
    this.isRepaired = true;
    this.notices.add({
      code: "replaced-bytes",
      data: { encoding: this.encoding },
      message:
        `These bytes are not ${this.encoding} text. As in Spark, all such bytes are read as ` +
        "U+FFFD. To keep them, set encoding, such as windows-1252.",
      location: await this.firstBadByte(),
    });
  }

  private async firstBadByte(): Promise<Location> {
    const decoder = new TextDecoder(this.encoding);
    let line = 1, tail = "";
    for await (const [chunk, last] of this.rawChunks()) {
      const [good, bad] = decoder.decode(chunk, { stream: !last }).split("\ufffd", 2);
      const lines = (tail + good).split(/\r\n|\n|\r(?!$)/);
      line += lines.length - 1;
      tail = lines.at(-1)!;
      if (bad !== undefined) break;
    }
    return { file: this.path, line, column: tail.length + 1 };
  }
}

/** The number of bytes before a last UTF-8 character that is cut short. */
function wholeUtf8Length(bytes: Uint8Array): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back];
    if (byte < 0x80) break;
    const needs = byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : byte >= 0xc0 ? 2 : 0;
    if (needs > 0) return needs > back ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

/** Turns successive chunks into UTF-8. Returns undefined for a chunk that does not decode. */
type Converter = (chunk: Uint8Array, last: boolean) => Uint8Array | undefined;

/** With `onReplaced`, bytes that do not decode are replaced. */
function converterFor(encoding: string, onReplaced?: () => void): Converter {
  if (encoding === LATIN_1) return (chunk) => encode(Buffer.from(chunk).toString("latin1"));
  if (encoding === "utf-8") {
    let rest: Uint8Array = new Uint8Array(0);
    return (chunk, last) => {
      const bytes = rest.length > 0 ? joinBytes([rest, chunk]) : chunk;
      const whole = bytes.subarray(0, last ? bytes.length : wholeUtf8Length(bytes));
      rest = bytes.slice(whole.length);
      if (isUtf8(whole)) return whole;
      onReplaced?.();
      return onReplaced && encode(decode(whole));
    };
  }
  const decoder = new TextDecoder(encoding, { fatal: !onReplaced });
  return (chunk, last) => {
    try {
      // Streaming even the last chunk avoids the bug in Node 20 that `decodeText` describes.
      const text = decoder.decode(chunk, { stream: true }) + (last ? decoder.decode() : "");
      if (onReplaced && text.includes("\ufffd")) onReplaced();
      return encode(text);
    } catch {
      return undefined;
    }
  };
}
