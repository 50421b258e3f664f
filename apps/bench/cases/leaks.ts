import type { Benchmark } from "../benchmark.ts";
import { bankTimes } from "../made_data.ts";
import { BANK, BANK_SPEC } from "../paths.ts";
import { perspec, probe } from "../programs.ts";

export const leakCost: Benchmark = {
  title: "The leak checks' part in the bank experiment",
  implementations: [
    { name: "30 runs, with the checks", program: () => perspec("run", BANK_SPEC, "--json") },
    { name: "The checks alone", program: () => probe("leak_checks.ts", BANK) },
  ],
};

export const leakGrowth: Benchmark = {
  title: "The leak checks on more and more bank rows",
  implementations: [1, 10, 100].map((copies) => ({
    name: `${copies} × 45,211 rows`,
    program: async () => probe("leak_checks.ts", await bankTimes(copies)),
  })),
};
