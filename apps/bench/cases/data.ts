import { join } from "node:path";
import type { Contest, Entrant } from "../contest.ts";
import { bankTimes } from "../made_data.ts";
import { runOnce } from "../measure.ts";
import { BANK, BANK_SPEC, CACHE } from "../paths.ts";
import { perspec, probe, python } from "../programs.ts";

/** So many copies of the bank data make a gigabyte. */
const GIGABYTE = 220;

function twoRunsOn(copies: number): Entrant {
  return {
    name: `bank × ${copies}`,
    program: async () =>
      perspec(
        ...["run", BANK_SPEC, "--json", "--set=evaluate.holdout.repeat=2"],
        `--set=data=${await bankTimes(copies)}`,
      ),
  };
}

export const rows: Contest = {
  title: "The bank experiment on more rows, 2 runs, whole process",
  entrants: [1, 10, 100].map(twoRunsOn),
};

function inspecting(name: string, copies: number): Entrant {
  return { name, program: async () => perspec("inspect", await bankTimes(copies)) };
}

export const reading: Contest = {
  title: "Reading a CSV file, whole process",
  entrants: [
    inspecting("Perspec, 1 GB", GIGABYTE),
    { name: "pandas, 1 GB", program: async () => python("pandas", await bankTimes(GIGABYTE), ";") },
    inspecting("Perspec, 0.5 GB", GIGABYTE / 2),
  ],
};

export const predict: Contest = {
  title: "Scoring one raw bank row, per call",
  entrants: [
    {
      name: "Perspec",
      async program() {
        const model = join(CACHE, "bank.model.json");
        await runOnce(perspec("train", BANK_SPEC, "--out", model));
        return probe("one_row.ts", model);
      },
    },
    { name: "scikit-learn", program: () => python("sklearn", "one_row", BANK) },
    { name: "Spark", needsSpark: true, program: () => python("spark", "one_row", BANK) },
  ],
};
