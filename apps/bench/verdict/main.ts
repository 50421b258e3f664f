/**
 * Measures how often the verdict is wrong: `deno task bench:verdict [TRIALS]`. It runs so many random
 * experiments on noise, as many with a planted signal, and a tenth as many with `auto`.
 */
import { STRUCTURES } from "./random_rows.ts";
import { autoLossRatios, countWins, SIGNAL } from "./trials.ts";

const sizes = [600, 1200];
const trials = Number(Deno.args[0] ?? 500);

function share(part: number, all: number): string {
  return `${(100 * part / all).toFixed(1)}% of ${all}`;
}

console.log("| Rows | Noise wins | Signal wins | auto: mean | auto: highest | auto: within 5% |");
for (const structure of STRUCTURES) {
  const noise = await countWins(trials, { structure, sizes, signal: 0 });
  const signal = await countWins(trials, { structure, sizes, signal: SIGNAL });
  const ratios = await autoLossRatios(Math.ceil(trials / 10), { structure, sizes });
  const cells = [
    structure,
    share(noise.wins, noise.judged),
    share(signal.wins, signal.judged),
    (ratios.reduce((sum, ratio) => sum + ratio) / ratios.length).toFixed(3),
    Math.max(...ratios).toFixed(3),
    share(ratios.filter((ratio) => ratio <= 1.05).length, ratios.length),
  ];
  console.log(`| ${cells.join(" | ")} |`);
}
