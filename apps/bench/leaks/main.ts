/**
 * Measures the leak checks on public data: `deno task bench:leaks [SET...]`. Each set is run as it
 * is, and then with each leak of `plant.ts`.
 */
import { join } from "node:path";
import { run } from "perspec";
import type { Warning } from "@perspec/diagnostics";
import { readData, readers } from "@perspec/io";
import { seededRandom } from "@perspec/random";
import { isLeak, LEAK_CODES } from "@perspec/statistics";
import { PUBLIC_FOLDER, publicSets } from "../public_sets.ts";
import { LABEL, type Plant, planted, PLANTS, type Row } from "./plant.ts";

async function readRows(path: string): Promise<Row[]> {
  const { table } = await readData({ path }, readers);
  return Array.from(
    { length: table.rows },
    (_, row) => Object.fromEntries(table.names.map((name) => [name, table.cell(row, name)])) as Row,
  );
}

/** The leak warnings of an ordinary experiment. They do not depend on the model. */
async function leaksIn(data: Row[], unused: readonly string[] = []): Promise<Warning[]> {
  const columns = Object.keys(data[0]).filter((name) => name !== LABEL && !unused.includes(name));
  const { warnings } = await run({
    data,
    label: LABEL,
    stages: [{ index: { columns, handleInvalid: "keep" } }, { assemble: { columns } }],
    model: { naiveBayes: {} },
    evaluate: { holdout: { stratify: true } },
  });
  return warnings.filter(isLeak);
}

function isFound({ code, column }: Plant, warnings: readonly Warning[]): boolean {
  return warnings.some((one) => one.code === code && (!column || one.data?.column === column));
}

function share(part: number, whole: number): string {
  return `${part} of ${whole} (${(100 * part / whole).toFixed(0)}%)`;
}

const all = await publicSets(PUBLIC_FOLDER);
const names = Deno.args.length > 0 ? Deno.args : all.map(({ name }) => name);
const misses = new Map(PLANTS.map((plant): [Plant, string[]] => [plant, []]));
const alarms: string[] = [];
for (const name of names) {
  const rows = await readRows(join(PUBLIC_FOLDER, name, "data.csv"));
  for (const { code, data } of await leaksIn(rows)) {
    alarms.push(`| ${name} | \`${code}\` | ${data!.evidence} |`);
  }
  for (const plant of PLANTS) {
    const data = planted(plant, rows, seededRandom(1, `${name}: ${plant.description}`));
    if (!isFound(plant, await leaksIn(data, plant.unused))) misses.get(plant)!.push(name);
  }
  console.error(
    `${name}: missed ${[...misses.values()].filter((list) => list.includes(name)).length}`,
  );
}

console.log("| Warning | Planted leak | Found | Missed in |\n| --- | --- | ---: | --- |");
for (const [{ code, description }, missed] of misses) {
  const found = share(names.length - missed.length, names.length);
  console.log(`| \`${code}\` | ${description} | ${found} | ${missed.join(", ")} |`);
}
for (const code of [...LEAK_CODES, undefined]) {
  const lists = [...misses].filter(([plant]) => !code || plant.code === code).map(([, list]) =>
    list
  );
  const total = lists.length * names.length;
  console.log(`| ${code ?? "All"} | All | ${share(total - lists.flat().length, total)} | |`);
}
console.log(`\n| Untouched set | Warning | Evidence |\n| --- | --- | --- |\n${alarms.join("\n")}`);
