#!/usr/bin/env node
// The installed `perspec` command: it starts the bundle on the Deno that npm installed with it.
import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { constants } from "node:os";
import process from "node:process";
import { fileURLToPath } from "node:url";

function findDeno() {
  try {
    return createRequire(import.meta.url)("deno/install_api.cjs").runInstall();
  } catch (error) {
    console.error(
      `error: Cannot find the Deno that Perspec runs on: ${error.message.split("\n")[0]}`,
    );
    console.error("  Install Perspec from a tarball or a git URL, with optional dependencies.");
    process.exit(1);
  }
}

// Plugins and experiments find "perspec" wherever they are, even beside no node_modules.
const imports = { perspec: new URL("./perspec.js", import.meta.url).href };

const child = spawn(findDeno(), [
  "run",
  "--quiet",
  "--no-config",
  "--no-lock",
  "--no-prompt",
  "--node-modules-dir=manual",
  `--import-map=data:application/json,${encodeURIComponent(JSON.stringify({ imports }))}`,
  ...["read", "write", "env", "sys", "run"].map((permission) => `--allow-${permission}`),
  "--deny-import",
  fileURLToPath(new URL("./cli.js", import.meta.url)),
  ...process.argv.slice(2),
], { stdio: "inherit", env: { ...process.env, DENO_NO_UPDATE_CHECK: "1" } });

for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => child.kill(signal));
child.on("exit", (status, signal) => process.exit(status ?? 128 + constants.signals[signal]));
