import { quoted } from "@perspec/diagnostics";
import type { InputFile } from "@perspec/plugin";
import { checkUnpacking } from "../limits.ts";
import { decode, hasAt } from "../text/bytes.ts";
import { damaged, inflate, randomAccess } from "./input_file.ts";

const DIRECTORY_END = 0x06054b50;
const DIRECTORY_ENTRY = 0x02014b50;
/** Stands for a figure that is in the entry's Zip64 field. */
const ELSEWHERE = 0xffffffff;
const CHUNK = 2 ** 18;

type Read = (offset: number, length: number) => Uint8Array;

/** One file in an archive. It is unpacked as it is read, so a large sheet is never held whole. */
export interface ZipEntry {
  readonly size: number;
  chunks(): AsyncIterable<Uint8Array>;
}

interface Listing {
  readonly name: string;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

export function isZip(head: Uint8Array): boolean {
  return hasAt(head, 0, [0x50, 0x4b, 3, 4]);
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function* listings(directory: Uint8Array): Iterable<Listing> {
  const view = viewOf(directory);
  const short = (at: number): number => view.getUint16(at, true);
  const long = (at: number): number => view.getUint32(at, true);
  for (let at = 0; at < directory.length && long(at) === DIRECTORY_ENTRY;) {
    const extras = at + 46 + short(at + 28), end = extras + short(at + 30);
    let wide = extras;
    while (wide + 4 <= end && short(wide) !== 1) wide += 4 + short(wide + 2);
    let taken = 0;
    const [size, packedSize, offset] = [24, 20, 42].map((field) =>
      long(at + field) === ELSEWHERE
        ? Number(view.getBigUint64(wide + 4 + 8 * taken++, true))
        : long(at + field)
    );
    const name = decode(directory, at + 46, extras).replaceAll("\\", "/");
    const encrypted = short(at + 8) & 1;
    const method = encrypted ? -1 : short(at + 10);
    yield { name, method, checksum: long(at + 16), size, packedSize, offset };
    at = end + short(at + 32);
  }
}

async function* unpack(file: string, read: Read, entry: Listing): AsyncIterable<Uint8Array> {
  const { name, method, size, packedSize, offset } = entry;
  checkUnpacking(packedSize, size, file);
  const header = viewOf(read(offset, 30));
  if (header.byteLength < 30 || (method !== 0 && method !== 8)) {
    throw damaged(file, `${quoted(name)} is lost, encrypted or packed in an unusual way`);
  }
  const start = offset + 30 + header.getUint16(26, true) + header.getUint16(28, true);
  async function* stored(): AsyncIterable<Uint8Array> {
    for (let at = 0; at < packedSize; at += CHUNK) {
      const chunk = read(start + at, Math.min(CHUNK, packedSize - at));
      if (chunk.length === 0) return;
      yield chunk;
    }
  }
  // Early releases of Node 20 have no crc32.
  const { crc32 } = await import("node:zlib");
  let checksum = 0, length = 0;
  for await (const chunk of method === 0 ? stored() : inflate(file, stored(), "deflate")) {
    checksum = crc32?.(chunk, checksum) ?? entry.checksum;
    if ((length += chunk.length) > size) break;
    yield chunk;
  }
  if (length !== size || checksum !== entry.checksum) {
    throw damaged(file, `${quoted(name)} does not match its checksum`);
  }
}

/** The files of a zip archive, by their paths. */
export async function zipEntries(file: InputFile): Promise<Map<string, ZipEntry>> {
  const { size, read } = await randomAccess(file);
  try {
    const tail = viewOf(read(Math.max(0, size - 2 ** 16 - 22), 2 ** 16 + 22));
    let end = tail.byteLength - 22;
    while (tail.getUint32(end, true) !== DIRECTORY_END) end--;
    const [length, offset] = [12, 16].map((field) => tail.getUint32(end + field, true));
    // A Zip64 archive has the true figures in a record 76 bytes earlier.
    const directory = offset === ELSEWHERE || length === ELSEWHERE
      ? read(Number(tail.getBigUint64(end - 28, true)), Number(tail.getBigUint64(end - 36, true)))
      : read(offset, length);
    return new Map(Array.from(listings(directory), (entry) => [
      entry.name,
      { size: entry.size, chunks: () => unpack(file.path, read, entry) },
    ]));
  } catch (error) {
    if (error instanceof RangeError) throw damaged(file.path, "its list of contents is lost");
    throw error;
  }
}
