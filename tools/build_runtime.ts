/** Bundles `perspec/runtime` for browsers. Its rarely used parts become chunks that load on demand. */
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build, type Metafile, type Plugin, stop } from "esbuild";

/**
 * A stage is one file, so its `transform` comes with its options' schema and its `fit`. Prediction
 * uses neither, so the packages that only they need are replaced. zod's stand-in accepts any chain
 * of calls that declares a schema, and throws if one is used.
 */
const STAND_INS: Readonly<Record<string, string>> = {
  "ml-matrix": "export {};",
  zod: `export const z = new Proxy(() => {}, {
    apply: () => z,
    get(_, key) {
      if (key === "parse" || key === "safeParse") throw new Error("perspec/runtime has no zod");
      return key === Symbol.toPrimitive ? () => "" : z;
    },
  });`,
};

/** Resolves as Deno does, and lets esbuild drop each module of which nothing is used. */
const workspace: Plugin = {
  name: "workspace",
  setup(bundler) {
    bundler.onResolve({ filter: /./ }, ({ path, importer }) => {
      if (Object.hasOwn(STAND_INS, path)) return { path, namespace: "stand-in" };
      if (path.startsWith("node:")) return { path, external: true, sideEffects: false };
      const isOurs = path.startsWith("@perspec/") || (importer && /^\..*\.ts$/.test(path));
      if (!isOurs) return undefined;
      const file = path.startsWith(".")
        ? resolve(dirname(importer), path)
        : fileURLToPath(import.meta.resolve(path));
      return { path: file, sideEffects: false };
    });
    bundler.onLoad({ filter: /./, namespace: "stand-in" }, ({ path }) => (
      { contents: STAND_INS[path] }
    ));
  },
};

/** Writes `runtime.js` and its chunks. It fails if they would need anything outside the folder. */
export async function buildRuntime(outdir: string): Promise<Metafile> {
  const { metafile } = await build({
    entryPoints: [fileURLToPath(new URL("../libs/perspec/runtime.ts", import.meta.url))],
    outdir,
    bundle: true,
    splitting: true,
    minify: true,
    format: "esm",
    platform: "browser",
    target: "es2022",
    metafile: true,
    plugins: [workspace],
  }).finally(stop);
  const external = Object.values(metafile.outputs).flatMap(({ imports }) => imports)
    .filter((one) => one.external).map(({ path }) => path);
  if (external.length > 0) throw new Error(`perspec/runtime imports ${external.join(", ")}`);
  return metafile;
}

if (import.meta.main) await buildRuntime("dist/runtime");
