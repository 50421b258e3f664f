/** Times `predict` on single rows of the bank data, with the model file that is named. */
import { readFileSync } from "node:fs";
import { loadModel } from "perspec";
import { BANK } from "../paths.ts";

const [names, ...lines] = readFileSync(BANK, "utf8").trim().split(/\r?\n/)
  .map((line) => JSON.parse(`[${line.replaceAll(";", ",")}]`) as string[]);
const rows = lines.map((cells) => Object.fromEntries(names.map((name, i) => [name, cells[i]])));
const model = await loadModel(Deno.args[0]);

function secondsPerRow(): number {
  const startedAt = performance.now();
  for (const row of rows) model.predict(row);
  return (performance.now() - startedAt) / 1000 / rows.length;
}

// The first pass warms up.
secondsPerRow();
console.log("figures", JSON.stringify({ seconds: secondsPerRow() }));
