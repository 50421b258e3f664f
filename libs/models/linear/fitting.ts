type Fitting = typeof import("./fit/mod.ts");

let loaded: Fitting | undefined;

/** The `load` hook of these models. A run without any of them does not import the solvers. */
export async function loadFitting(): Promise<void> {
  loaded ??= await import("./fit/mod.ts");
}

export function fitting(): Fitting {
  if (!loaded) throw new TypeError("Await the model's load before its fit");
  return loaded;
}
