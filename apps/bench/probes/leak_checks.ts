/** Times the leak checks of the bank experiment on the data that is named, in a fresh process. */
import { readData, readers } from "@perspec/io";
import { encodeLabels } from "@perspec/plugin";

const { table } = await readData({ path: Deno.args[0] }, readers);
const label = { column: "y", classes: ["no", "yes"] };
const labels = encodeLabels(table.column(label.column), label);
const features = table.names.filter((name) => !["balance", "day"].includes(name));
const startedAt = performance.now();
const { detectLeaks } = await import("@perspec/leakage");
const warnings = detectLeaks({ table, features, label, labels });
const seconds = (performance.now() - startedAt) / 1000;
console.log("figures", JSON.stringify({ seconds, warnings: warnings.map(({ code }) => code) }));
