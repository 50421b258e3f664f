import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { exports } from "resolve.exports";

const NPM_SPECIFIER = /^npm:((?:@[^/]+\/)?[^/@]+)(?:@([^/]+))?(\/.*)?$/;

/**
 * The entry of an `npm:` specifier's package, if it is installed in or above a folder. A specifier
 * with a version matches only that version, or one that starts with it.
 */
export function installedEntry(specifier: string, folder: string): string | undefined {
  const [, name, version, subpath = ""] = specifier.match(NPM_SPECIFIER) ?? [];
  if (!name) return undefined;
  const require = createRequire(join(resolve(folder), "_"));
  const root = require.resolve.paths(name)
    ?.map((modules) => join(modules, name))
    .find((path) => existsSync(join(path, "package.json")));
  if (!root) return undefined;
  const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  if (version && !`${manifest.version}.`.startsWith(`${version}.`)) return undefined;
  try {
    // `require` alone would miss a package that has only an ES module entry.
    const [entry] = exports(manifest, `.${subpath}`) || [];
    return pathToFileURL(entry ? join(root, entry) : require.resolve(name + subpath)).href;
  } catch {
    return undefined;
  }
}
