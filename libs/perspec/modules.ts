import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { messageOf, type Place, quoted, UserError } from "@perspec/plugin";
import { installedEntry } from "./installed_package.ts";

/** A user's module. Any thread can load it from this. */
export interface UserModule {
  readonly url: string;
  /** As the user wrote it. */
  readonly specifier: string;
}

/** Finds a module by its path from a folder, or by its `npm:` specifier. */
export function findModule(specifier: string, folder: string, place?: Place): UserModule {
  if (specifier.startsWith("npm:")) {
    // What is not installed, Deno fetches.
    return { specifier, url: installedEntry(specifier, folder) ?? specifier };
  }
  const path = resolve(folder, specifier);
  if (existsSync(path)) return { specifier, url: pathToFileURL(path).href };
  throw new UserError({
    message: `There is no module ${quoted(specifier)}`,
    hint: `Looked for ${path}. Give the path of a file, or a package as npm:NAME.`,
    place,
  });
}

/** Imports a user's module and returns its default export. */
export async function defaultExportOf(module: UserModule, place?: Place): Promise<unknown> {
  try {
    return (await import(module.url)).default;
  } catch (error) {
    if (error instanceof UserError) throw error;
    const frame = error instanceof Error && error.stack?.match(/file:\/\/\S+:\d+:\d+/)?.[0];
    const message = messageOf(error).trimEnd();
    throw new UserError({
      message: `Cannot load ${quoted(module.specifier)}: ${message}`,
      hint: frame && frame.startsWith(module.url) && !message.includes(frame)
        ? `Thrown at ${frame}`
        : undefined,
      place,
    });
  }
}
