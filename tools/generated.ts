import { existsSync, readFileSync, writeFileSync } from "node:fs";

/** Writes a task's files, by path. With `--check`, it writes nothing, and fails if one is stale. */
export function keepGenerated(task: string, files: Readonly<Record<string, string>>): void {
  for (const [path, text] of Object.entries(files)) {
    if (!Deno.args.includes("--check")) {
      writeFileSync(path, text);
    } else if (!existsSync(path) || readFileSync(path, "utf8") !== text) {
      console.error(`${path} is stale. Run "deno task ${task}", and commit the result.`);
      Deno.exitCode = 1;
    }
  }
}
