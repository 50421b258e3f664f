import { join } from "node:path";

import type { Benchmark, Implementation } from "../benchmark.ts";
import { type Program, runOnce } from "../measure.ts";
import { BANK, BANK_SPEC, CACHE } from "../paths.ts";
import { perspec, probe, python } from "../programs.ts";

const REQUESTS = 100_000;

function underLoad({ command, env }: Program, requests = REQUESTS): Program {
  const load = probe("http_load.ts", String(requests), ...command).command;
  // It reads the server's memory from /proc, which Deno opens only to a program with all permissions.
  return { command: load.with(load.indexOf("-P=perspec"), "-A"), env };
}

function serving(requests: number): Implementation {
  return {
    name: `Perspec, ${requests.toLocaleString("en")} requests`,
    async program() {
      const model = join(CACHE, "bank.model.json");
      await runOnce(perspec("train", BANK_SPEC, "--out", model));
      return underLoad(perspec("serve", model, "--port=0"), requests);
    },
  };
}

export const serve: Benchmark = {
  title: "Serving one bank row a request on loopback, per request, with the server's memory",
  implementations: [
    serving(REQUESTS),
    serving(3 * REQUESTS),
    { name: "An empty node:http handler", program: () => underLoad(probe("empty_server.ts")) },
    {
      name: "A handler that only parses and replies",
      program: () => underLoad(probe("empty_server.ts", "parse")),
    },
    {
      name: "FastAPI with scikit-learn",
      program: async () => underLoad(await python("fastapi", BANK)),
    },
  ],
};
