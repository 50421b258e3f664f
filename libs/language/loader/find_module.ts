import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type Location, quoted, UserError } from "@perspec/diagnostics";
import { installedEntry } from "./installed_package.ts";
import type { UserModule } from "./modules.ts";

/** Finds a module by its path from a folder, or by its `npm:` specifier. */
export function findModule(specifier: string, folder: string, location?: Location): UserModule {
  if (specifier.startsWith("npm:")) {
    const url = installedEntry(specifier, folder);
    if (url) return { specifier, url };
    throw new UserError({
      code: "package-not-installed",
      data: { specifier },
      message: `The package ${quoted(specifier)} is not installed`,
      hint: `Looked in and above ${resolve(folder)}. Install it there with npm install.`,
      location,
    });
  }
  const path = resolve(folder, specifier);
  if (existsSync(path)) return { specifier, url: pathToFileURL(path).href };
  throw new UserError({
    code: "module-not-found",
    data: { specifier },
    message: `There is no module ${quoted(specifier)}`,
    hint: `Looked for ${path}. Give the path of a file, or a package as npm:NAME.`,
    location,
  });
}
