import { Buffer } from "node:buffer";

/** The modules that this thread has compiled, by their binaries. */
const modules = new Map<string, WebAssembly.Module>();

/**
 * Instantiates a kernel from its binary, in base64, and returns its exports. `host` has the
 * functions that the kernel declares in its `host.ts`.
 */
export function instantiate<Exports>(
  binary: string,
  memory: WebAssembly.Memory,
  host: WebAssembly.ModuleImports = {},
): Exports {
  const module = modules.get(binary) ?? new WebAssembly.Module(Buffer.from(binary, "base64"));
  modules.set(binary, module);
  return new WebAssembly.Instance(module, { env: { memory }, host }).exports as Exports;
}
