import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { installedEntry } from "./installed_package.ts";
import type { PluginSources } from "./load_plugins.ts";

/** Whatever looks like the specifier of an import. A false match only adds a file. */
const SPECIFIER = /\b(?:from|import|require)\s*\(?\s*["'`]([^"'`\n]+)["'`]/g;

function resolveImport(specifier: string, importer: string): string | undefined {
  if (/^(\.{0,2}\/|file:)/.test(specifier)) return new URL(specifier, importer).href;
  if (/^(node:|perspec$|perspec\/)/.test(specifier)) return undefined;
  return installedEntry(
    specifier.startsWith("npm:") ? specifier : `npm:${specifier}`,
    dirname(fileURLToPath(importer)),
  );
}

/** The text of the user's modules and of the files that they import, to tell when any has changed. */
export function readSourceTexts({ modules, experiment }: PluginSources): string[] {
  const urls = new Set([...modules, ...experiment ? [experiment] : []].map(({ url }) => url));
  const texts: string[] = [];
  for (const url of urls) {
    let text = "";
    try {
      text = readFileSync(new URL(url), "utf8");
    } catch {
      // A false match, or a specifier that only a bundler resolves.
    }
    texts.push(text);
    for (const [, specifier] of text.matchAll(SPECIFIER)) {
      try {
        urls.add(resolveImport(specifier, url) ?? url);
      } catch {
        // As above.
      }
    }
  }
  return texts;
}
