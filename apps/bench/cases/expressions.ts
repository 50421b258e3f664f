import type { Benchmark } from "../benchmark.ts";
import { bankTimes } from "../made_data.ts";
import { probe, python } from "../programs.ts";

const pandas = (kind: string) => async () =>
  python("pandas_expressions", await bankTimes(100), kind);

export const expressions: Benchmark = {
  title: "A filter and three computed columns on 4.5 million bank rows, without reading them",
  implementations: [
    { name: "Perspec", program: async () => probe("expressions.ts", await bankTimes(100)) },
    { name: "pandas", program: pandas("str") },
    { name: "pandas, text as categories", program: pandas("category") },
  ],
};
