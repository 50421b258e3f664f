import { type FileEntry, Reader, ZipReader } from "@zip.js/zip.js/lib/zip-core-custom.js";
import { messageOf, quoted, UserError } from "@perspec/diagnostics";
import type { InputFile } from "@perspec/plugin";
import { checkUnpacking } from "../limits.ts";
import { damaged, type RandomAccess, randomAccess } from "./input_file.ts";

const OPTIONS = { useWebWorkers: false, checkCrc32: true };

/** One file in an archive. It is unpacked as it is read, so a large sheet is never held whole. */
export interface ZipEntry {
  readonly size: number;
  chunks(): AsyncIterable<Uint8Array>;
}

class RandomAccessReader extends Reader<RandomAccess> {
  constructor(private readonly access: RandomAccess) {
    super(access);
    this.size = access.size;
  }

  override readUint8Array(offset: number, length: number): Promise<Uint8Array> {
    return Promise.resolve(this.access.read(offset, length).slice());
  }
}

async function* unpack(file: string, entry: FileEntry): AsyncIterable<Uint8Array> {
  const name = quoted(entry.filename);
  checkUnpacking(entry.compressedSize, entry.uncompressedSize, file);
  if (entry.encrypted) {
    const problem = { message: `${name} in the archive has a password`, hint: "Unpack it first." };
    throw new UserError({ code: "unsupported-format", ...problem, location: { file } });
  }
  let controller: TransformStreamDefaultController<Uint8Array>;
  const pipe = new TransformStream<Uint8Array>({ start: (given) => void (controller = given) });
  // A failure before the first byte would leave the pipe open.
  const written = entry.getData(pipe.writable, OPTIONS).catch((error) => controller.error(error));
  try {
    yield* pipe.readable;
  } catch (error) {
    throw damaged(file, `unpacking ${name} gives ${quoted(messageOf(error))}`);
  } finally {
    await written;
  }
}

/** The files of a zip archive, by their paths. */
export async function zipEntries(file: InputFile): Promise<Map<string, ZipEntry>> {
  const reader = new ZipReader(new RandomAccessReader(await randomAccess(file)), OPTIONS);
  // The names are never used as paths.
  const entries = await reader.getEntries({ filenameValidation: "tolerant" }).catch((error) => {
    throw damaged(file.path, `listing its contents gives ${quoted(messageOf(error))}`);
  });
  return new Map(entries.flatMap((entry) =>
    entry.directory ? [] : [[
      entry.filename.replaceAll("\\", "/"),
      { size: entry.uncompressedSize, chunks: () => unpack(file.path, entry) },
    ]]
  ));
}
