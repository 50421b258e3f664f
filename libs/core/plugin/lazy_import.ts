/** A module that a model imports in its `load` hook, and then uses synchronously. */
export function lazyImport<Module>(
  name: string,
  importModule: () => Promise<Module>,
): { load(): Promise<void>; get(): Module } {
  let module: Module | undefined;
  return {
    async load() {
      module ??= await importModule();
    },
    get() {
      if (module) return module;
      throw new TypeError(`${name} is not loaded: await the model's load(options) before fit`);
    },
  };
}
