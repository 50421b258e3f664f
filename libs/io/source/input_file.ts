import { closeSync, createReadStream, openSync, readSync, type Stats } from "node:fs";
import { open } from "node:fs/promises";
import process from "node:process";
import { byteSize, describeSystemError, messageOf, quoted, UserError } from "@perspec/diagnostics";
import type { InputFile } from "@perspec/plugin";
import { checkUnpacking, LIMITS, tooLarge } from "../limits.ts";
import { joinBytes, matchesAt, readHead } from "../text/bytes.ts";

/** Chunks start small, because most passes over a file only want its head. */
const FIRST_CHUNK = 2 ** 16;
const CHUNK = 2 ** 20;

type RangeReader = (offset: number, length: number) => Uint8Array | undefined;

/** A file as this library opens it. */
export interface OpenFile extends InputFile {
  /** With `reuse`, a chunk may be overwritten once the next one is asked for. */
  chunks(reuse?: boolean): AsyncIterable<Uint8Array>;
  /** Its size on disk. */
  readonly storedSize: number;
  readonly compressed?: boolean;
  readonly readRange?: RangeReader;
  /** The legacy encoding of an earlier file of the same table, which spares this one a guess. */
  readonly siblingEncoding?: string;
  /** Opens the largest file of the same table, whose first line gives Spark the columns. */
  readonly openLargest?: () => Promise<InputFile>;
  readonly siblings?: Siblings;
}

/** All the files of a table that has several. */
export interface Siblings {
  readonly parts: readonly unknown[];
  open(position: number): Promise<InputFile>;
}

/** A file's function for random access, if it has one. */
export function rangeReaderFor(file: InputFile): RangeReader | undefined {
  return (file as OpenFile).readRange;
}

/** Deno opens no path under `/dev`, so standard input is read by its descriptor. */
export function isStandardInput(path: string): boolean {
  return path === "-" || path === "/dev/stdin";
}

/** The error for a path that the system will not read. */
export function unreadable(path: string, error: unknown): UserError {
  return new UserError({
    code: "unreadable-file",
    message: `Cannot read ${JSON.stringify(path)}: ${describeSystemError(error)}`,
    option: ["path"],
  });
}

export function damaged(file: string, cause: string): UserError {
  const message = `The file is damaged or cut short: ${cause}`;
  return new UserError({
    code: "damaged-file",
    message,
    hint: "Copy or save it again.",
    location: { file },
  });
}

export async function readAll(
  path: string,
  chunks: AsyncIterable<Uint8Array>,
): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    pieces.push(chunk);
    if ((size += chunk.length) <= LIMITS.bufferBytes) continue;
    const most = byteSize(LIMITS.bufferBytes);
    throw tooLarge(`This file must be held whole, and is larger than ${most}`, { file: path });
  }
  return joinBytes(pieces);
}

async function* diskChunks(path: string, size: number, reuse = false): AsyncIterable<Uint8Array> {
  const handle = await open(path).catch((error) => Promise.reject(unreadable(path, error)));
  // One chunk is being parsed while the next is read, so the one before them is free.
  const recent: Uint8Array[] = [];
  const allocate = (length: number): Uint8Array => {
    if (!reuse) return new Uint8Array(length);
    const free = recent.length === 2 ? recent.shift() : undefined;
    recent.push(free?.length === length ? free : new Uint8Array(length));
    return recent.at(-1)!;
  };
  const read = async (at: number): Promise<Uint8Array> => {
    const chunk = allocate(Math.min(at === 0 ? FIRST_CHUNK : CHUNK, size - at));
    if (chunk.length === 0) return chunk;
    return chunk.subarray(0, (await handle.read(chunk, 0, chunk.length, at)).bytesRead);
  };
  let next: Promise<Uint8Array> | undefined;
  try {
    for (let at = 0;;) {
      const chunk = await (next ?? read(at));
      if (chunk.length === 0) return;
      // After the head, the disk works on the next chunk while this one is parsed.
      next = at > 0 ? read(at + chunk.length) : undefined;
      next?.catch(() => {});
      at += chunk.length;
      yield chunk;
    }
  } catch (error) {
    throw unreadable(path, error);
  } finally {
    await next?.catch(() => {});
    await handle.close();
  }
}

function diskFile(path: string, size: number): OpenFile {
  const chunks: OpenFile["chunks"] = (reuse) => diskChunks(path, size, reuse);
  const readRange: RangeReader = (offset, length) => {
    const bytes = new Uint8Array(Math.max(0, Math.min(length, size - offset)));
    if (bytes.length === 0) return bytes;
    let descriptor: number | undefined;
    try {
      descriptor = openSync(path, "r");
      return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, offset));
    } catch {
      return undefined;
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  };
  return {
    path,
    size,
    storedSize: size,
    chunks,
    bytes: () => readAll(path, chunks()),
    readRange,
  };
}

/** Bytes in memory as a file. */
export function memoryFile(path: string, bytes: Uint8Array): OpenFile {
  return {
    path,
    size: bytes.length,
    storedSize: bytes.length,
    async *chunks() {
      for (let at = 0; at < bytes.length; at += CHUNK) yield bytes.subarray(at, at + CHUNK);
    },
    bytes: () => Promise.resolve(bytes),
    readRange: (offset, length) => bytes.subarray(offset, offset + length),
  };
}

/** Random access to the bytes of a file. */
export interface RandomAccess {
  readonly size: number;
  read(offset: number, length: number): Uint8Array;
}

/** A file that can only be read in order is first loaded into memory. */
export async function randomAccess(file: InputFile): Promise<RandomAccess> {
  const source = rangeReaderFor(file) ? file : memoryFile(file.path, await file.bytes());
  const readRange = rangeReaderFor(source)!;
  return {
    size: source.size!,
    read: (offset, length) => readRange(offset, length) ?? new Uint8Array(0),
  };
}

async function* gunzip(path: string, packed: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  const [zlib, { pipeline, Readable }] = await Promise.all([
    import("node:zlib"),
    import("node:stream"),
  ]);
  const unpacker = zlib.createGunzip({ chunkSize: 2 ** 18 });
  const source = Readable.from(packed, { highWaterMark: 1 });
  const closed = new Promise((resolve) => source.once("close", resolve));
  pipeline(source, unpacker, () => {});
  let size = 0;
  try {
    for await (const chunk of unpacker) {
      checkUnpacking(unpacker.bytesWritten, size += chunk.length, path);
      yield new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length);
    }
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw damaged(path, `unpacking it gives ${quoted(messageOf(error))}`);
  } finally {
    source.destroy();
    await closed;
  }
}

/** The file that these chunks, unpacked from `outer`, make up. */
export function unpackedFile(
  outer: OpenFile,
  chunks: () => AsyncIterable<Uint8Array>,
  size?: number,
): OpenFile {
  const { path, storedSize } = outer;
  return { path, size, storedSize, compressed: true, chunks, bytes: () => readAll(path, chunks()) };
}

let standardInput: Promise<Uint8Array> | undefined;

/** A pipe can be read only once, so its bytes are kept in memory. Standard input may then be read again. */
function readPipe(path: string): Promise<Uint8Array> {
  const read = async (pipe: AsyncIterable<Uint8Array>): Promise<Uint8Array> =>
    new Uint8Array(await readAll(path, pipe));
  return isStandardInput(path)
    ? standardInput ??= read(process.stdin)
    : read(createReadStream(path));
}

/** Opens a file, and unpacks it if it is gzip. */
export async function openFile(path: string, stats: Stats): Promise<OpenFile> {
  const isPipe = isStandardInput(path) || !stats.isFile();
  const file = isPipe ? memoryFile(path, await readPipe(path)) : diskFile(path, stats.size);
  const head = file.readRange!(0, 2) ?? await readHead(file.chunks(), 2);
  if (!matchesAt(head, 0, [0x1f, 0x8b])) return file;
  return unpackedFile(file, () => gunzip(path, file.chunks()));
}
