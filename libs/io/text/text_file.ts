import { isAscii, isUtf8 } from "node:buffer";
import { type Location, quoted, UserError } from "@perspec/diagnostics";
import type { InputFile, ReadingRecord } from "@perspec/plugin";
import type { Findings } from "../findings.ts";
import { rereaderOf } from "../source/input_file.ts";
import { encode, headOf, joinBytes, LF } from "./bytes.ts";
import { markedEncoding, wholeUtf8Length } from "./encoding.ts";
import { canonicalEncoding } from "./encoding_option.ts";
import type { RowIndex } from "./row_index.ts";
import type { Text } from "./text.ts";

/** How many bytes, from the first that is not ASCII, an encoding is guessed from. */
const EVIDENCE_BYTES = 2 ** 16;
const ENCODING_HINT = "Save the file as UTF-8, or set encoding, such as windows-1252, gbk, " +
  "windows-1251 or shift_jis.";

/** A file in any encoding, as UTF-8. The encoding is not guessed until a byte calls for it. */
export class TextFile implements Text {
  readonly path: string;
  readonly size?: number;
  /** Boundaries between characters: where each is in the file, and in the recoded text. */
  private readonly anchors = new Map([[0, 0]]);

  private constructor(
    private readonly file: InputFile,
    private readonly findings: Findings,
    private readonly markLength: number,
    private readonly trained: string | undefined,
    private known?: string,
  ) {
    this.path = file.path;
    this.size = file.size;
  }

  /** The encoding of `reading` is preferred where the bytes do not speak against it. */
  static async open(
    file: InputFile,
    findings: Findings,
    given?: string,
    reading?: ReadingRecord,
  ): Promise<TextFile> {
    const { name, markLength } = markedEncoding(await headOf(file.chunks(), 512));
    const encoding = markLength > 0 || !given ? name : canonicalEncoding(given);
    const text = new TextFile(file, findings, markLength, reading?.encoding, encoding);
    if ((await headOf(text.chunks(), 512)).includes(0)) throw text.notText();
    return text;
  }

  get encoding(): string {
    return this.known ?? "utf-8";
  }

  bytesAt(offset: number, length: number): Uint8Array | undefined {
    if (this.encoding !== "utf-8") return undefined;
    return rereaderOf(this.file)?.(offset + this.markLength, length);
  }

  /** How many rows Spark puts before a cut in the file; unknown for UTF-16, which it cannot cut. */
  cutter(index: RowIndex): ((offset: number) => number) | undefined {
    if (this.encoding === "utf-8") return (offset) => index.rowsUpTo(offset - this.markLength);
    if (this.encoding.startsWith("utf-16")) return undefined;
    return (offset) => {
      const stored = [...this.anchors.keys()].reduce((best, at) =>
        at > best && at <= offset ? at : best
      );
      const bytes = rereaderOf(this.file)?.(stored, offset - stored);
      const text = new TextDecoder(this.encoding).decode(bytes, { stream: true });
      return index.rowsUpTo(this.anchors.get(stored)! + encode(text).length);
    };
  }

  async *chunks(): AsyncIterable<Uint8Array> {
    let convert: ((chunk: Uint8Array, last: boolean) => Uint8Array | undefined) | undefined;
    let held: Uint8Array[] = [];
    let heldBytes = 0, stored = 0, recoded = 0;
    for await (const [chunk, last] of this.rawChunks()) {
      if (!convert && !this.known && heldBytes === 0) {
        const ascii = isAscii(chunk) ? chunk.length : chunk.findIndex((byte) => byte >= 0x80);
        // One letter is held back, because it shows that the byte after it is within a word.
        const passed = ascii === chunk.length ? ascii : Math.max(0, ascii - 1);
        if (passed > 0) yield chunk.subarray(0, passed);
        this.anchors.set(stored += passed, recoded += passed);
        held = [chunk.subarray(passed)];
      } else held.push(chunk);
      heldBytes += held.at(-1)!.length;
      if (heldBytes === 0 && !convert) continue;
      if (!this.known && heldBytes < EVIDENCE_BYTES && !last) continue;
      const bytes = joinBytes(held);
      [held, heldBytes] = [[], 0];
      convert ??= converter(this.known ??= await this.guess(bytes, last));
      const converted = convert(bytes, last);
      if (!converted) throw await this.undecodable(`These bytes are not ${this.encoding} text`);
      const lineEnd = bytes.lastIndexOf(LF);
      if (lineEnd >= 0) this.anchors.set(stored + lineEnd, recoded + converted.lastIndexOf(LF));
      stored += bytes.length;
      recoded += converted.length;
      yield converted;
    }
  }

  /** The bytes after the byte-order mark, and then an empty chunk that is flagged as the last. */
  private async *rawChunks(): AsyncIterable<[Uint8Array, boolean]> {
    let skip = this.markLength;
    for await (const chunk of this.file.chunks()) {
      if (skip < chunk.length) yield [chunk.subarray(skip), false];
      skip = Math.max(0, skip - chunk.length);
    }
    yield [new Uint8Array(0), true];
  }

  private async guess(bytes: Uint8Array, complete: boolean): Promise<string> {
    const evidence = bytes.subarray(0, EVIDENCE_BYTES);
    if (evidence.includes(0)) throw this.notText();
    const whole = complete && bytes.length <= EVIDENCE_BYTES;
    if (isUtf8(whole ? evidence : evidence.subarray(0, wholeUtf8Length(evidence)))) return "utf-8";
    const { guessEncoding } = await import("./guess_encoding.ts");
    const encoding = guessEncoding(evidence, whole, this.trained);
    if (!encoding) throw await this.undecodable("The text's encoding is not UTF-8 and is unclear");
    if (encoding !== "utf-8") {
      const text = new TextDecoder(encoding).decode(evidence.subarray(0, 64), { stream: true });
      const word = text.match(/[^\0-\x7f]+\w*/)?.[0];
      this.findings.note(
        "guessed-encoding",
        `Guessed the encoding ${encoding}, which gives ${quoted(word)}; if wrong, set encoding.`,
        { encoding },
      );
    }
    return encoding;
  }

  private notText(): UserError {
    return new UserError({
      code: "binary-file",
      message: "The file is binary, or text in an encoding that is not read",
      hint: "Save it as CSV in UTF-8, or as Parquet, .xlsx, JSON Lines or LIBSVM.",
      location: { file: this.path },
    });
  }

  private async undecodable(message: string): Promise<UserError> {
    return new UserError({
      code: "unknown-encoding",
      message,
      hint: ENCODING_HINT,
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

/** Turns chunk after chunk into UTF-8; undefined where one does not decode. */
function converter(encoding: string): (chunk: Uint8Array, last: boolean) => Uint8Array | undefined {
  if (encoding === "utf-8") {
    let rest: Uint8Array = new Uint8Array(0);
    return (chunk, last) => {
      const bytes = rest.length > 0 ? joinBytes([rest, chunk]) : chunk;
      const whole = bytes.subarray(0, last ? bytes.length : wholeUtf8Length(bytes));
      rest = bytes.subarray(whole.length);
      return isUtf8(whole) ? whole : undefined;
    };
  }
  const decoder = new TextDecoder(encoding, { fatal: true });
  return (chunk, last) => {
    try {
      return encode(decoder.decode(chunk, { stream: !last }));
    } catch {
      return undefined;
    }
  };
}
