import { existsSync } from "node:fs";
import { join } from "node:path";
import { writeAtomically } from "@perspec/io";
import { seededRandom } from "@perspec/random";
import type { Benchmark, Implementation } from "../benchmark.ts";
import { CACHE } from "../paths.ts";
import { probe, python } from "../programs.ts";

/** A CSV file of texts of 10 to 50 words, whose frequencies follow Zipf's law. */
async function texts(rows: number): Promise<string> {
  const path = join(CACHE, `texts-${rows}.csv`);
  if (existsSync(path)) return path;
  const random = seededRandom(1, "texts");
  const draw = <T>(least: number, most: number, item: () => T): T[] =>
    Array.from({ length: least + Math.floor(random() * (most - least + 1)) }, item);
  const letter = (): string => String.fromCharCode(97 + Math.floor(random() * 26));
  const words = draw(50_000, 50_000, () => draw(2, 9, letter).join(""));
  const word = (): string => words[Math.floor(words.length ** random()) - 1];
  const lines = draw(rows, rows, () => `${Math.round(random())},${draw(10, 50, word).join(" ")}\n`);
  await writeAtomically([[path, ["y,text\n", lines.join("")]]]);
  return path;
}

function perspec(name: string, rows: number, options: object = {}): Implementation {
  return {
    name,
    program: async () => probe("bag_of_words.ts", await texts(rows), JSON.stringify(options)),
  };
}

function sklearn(name: string, tokenizer: string): Implementation {
  return { name, program: async () => python("hashing", await texts(200_000), tokenizer) };
}

export const text: Benchmark = {
  title: "Hashing 200,000 texts of 30 words into 262,144 features, without reading them",
  implementations: [
    perspec("Perspec", 200_000),
    perspec("Perspec, with a pattern", 200_000, { pattern: "\\W+" }),
    sklearn("scikit-learn", "pattern"),
    sklearn("scikit-learn, with str.split", "split"),
    perspec("Perspec, 4,096 features", 200_000, { numFeatures: 4096 }),
    perspec("Perspec, half of the texts", 100_000),
  ],
};
