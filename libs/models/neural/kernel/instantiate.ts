import { Buffer } from "node:buffer";
import { MEMORY_LIMIT, PAGE_BYTES } from "./limits.ts";

/** By binary, and then by the pages of the memory. */
const modules = new Map<string, WebAssembly.Module[]>();

/** A shared memory's limits, as a module's import states them: a flag, then the pages twice. */
function limitsOf(pages: number): Uint8Array {
  const count = [pages & 0x7f | 0x80, pages >> 7 & 0x7f | 0x80, pages >> 14];
  return Uint8Array.of(3, ...count, ...count);
}

/** A binary asks for the largest memory, and is told here how large it really is. */
function compile(base64: string, pages: number): WebAssembly.Module {
  const bytes = Buffer.from(base64, "base64");
  bytes.set(limitsOf(pages), bytes.indexOf(limitsOf(MEMORY_LIMIT / PAGE_BYTES)));
  return new WebAssembly.Module(bytes);
}

/** The exports of a kernel that was built for a shared memory of `MEMORY_LIMIT`, on an arena's. */
export function instantiate(base64: string, memory: WebAssembly.Memory): WebAssembly.Exports {
  const pages = memory.buffer.byteLength / PAGE_BYTES;
  const compiled = modules.get(base64) ?? [];
  modules.set(base64, compiled);
  compiled[pages] ??= compile(base64, pages);
  return new WebAssembly.Instance(compiled[pages], { env: { memory } }).exports;
}
