import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Program, runOnce } from "./measure.ts";
import { BENCH, CACHE, ROOT } from "./paths.ts";

/** A virtual environment that has the peers already, or else one of the benchmark's own. */
const GIVEN_VENV = Deno.env.get("PERSPEC_BENCH_VENV");
const VENV = GIVEN_VENV ?? join(CACHE, "venv");
const TFJS = join(CACHE, "tfjs");
const TFJS_PACKAGES = ["@tensorflow/tfjs@4.22.0", "@tensorflow/tfjs-backend-wasm@4.22.0"];

async function install(folder: string, ...commands: string[][]): Promise<void> {
  const stamp = join(folder, "installed");
  if (existsSync(stamp)) return;
  console.error(`Installing into ${folder}`);
  mkdirSync(folder, { recursive: true });
  for (const command of commands) await runOnce({ command });
  writeFileSync(stamp, "");
}

/** The environment in which Python and `spark-submit` are the benchmark's own. */
export async function pythonEnvironment(): Promise<Record<string, string>> {
  if (!GIVEN_VENV) {
    await install(
      VENV,
      ["python3", "-m", "venv", VENV],
      [join(VENV, "bin/pip"), "install", "-r", join(BENCH, "peers/requirements.txt")],
    );
  }
  // Some machines pin OpenBLAS to an older processor, which would slow the peers.
  Deno.env.delete("OPENBLAS_CORETYPE");
  Deno.env.delete("OPENBLAS_L2_SIZE");
  return {
    PATH: join(VENV, "bin") + delimiter + Deno.env.get("PATH"),
    SPARK_LOCAL_IP: "127.0.0.1",
  };
}

export async function python(
  peer: string,
  ...args: string[]
): Promise<Program> {
  const env = await pythonEnvironment();
  return {
    command: [join(VENV, "bin/python"), join(BENCH, `peers/with_${peer}.py`), ...args],
    env,
  };
}

export async function tfjs(...args: string[]): Promise<Program> {
  await install(TFJS, ["npm", "install", "--prefix", TFJS, ...TFJS_PACKAGES]);
  const env = { NODE_PATH: join(TFJS, "node_modules") };
  return { command: ["node", join(BENCH, "peers/with_tfjs.cjs"), ...args], env };
}

function deno(...args: string[]): Program {
  const config = join(ROOT, "deno.json");
  return {
    command: [
      Deno.execPath(),
      "run",
      "-q",
      "-P=perspec",
      "--no-lock",
      "--node-modules-dir=manual",
      "--config",
      config,
      ...args,
    ],
  };
}

/** The command, from source, as `deno task perspec` starts it. */
export function perspec(...args: string[]): Program {
  return deno(
    "--v8-flags=--no-lazy,--max-semi-space-size=2,--single-threaded-gc",
    join(ROOT, "apps/cli/main.ts"),
    ...args,
  );
}

export function probe(name: string, ...args: string[]): Program {
  return deno(join(BENCH, "probes", name), ...args);
}
