import { readFileSync } from "node:fs";
import { BANK } from "../paths.ts";

/** The bank data as objects. Its texts are quoted and its numbers are not, as in JSON. */
export function bankRows(): Record<string, unknown>[] {
  const [names, ...lines] = readFileSync(BANK, "utf8").trim().split(/\r?\n/)
    .map((line) => JSON.parse(`[${line.replaceAll(";", ",")}]`) as string[]);
  return lines.map((cells) => Object.fromEntries(names.map((name, i) => [name, cells[i]])));
}
