/** A heavy module that a plugin imports in its `load` hook, and uses in its synchronous hooks. */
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
      throw new TypeError(`${name} is not loaded: await the plugin's load(options) first`);
    },
  };
}
