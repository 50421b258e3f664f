/** Times `bagOfWords` on the column `text` of a file, once it is read: bag_of_words.ts DATA JSON. */
import { readData, readers } from "@perspec/io";
import { stageFitContext } from "@perspec/plugin";
import { bagOfWords } from "@perspec/text";

const { table } = await readData({ path: Deno.args[0] }, readers);
const options = bagOfWords.options.parse({ column: "text", ...JSON.parse(Deno.args[1]) });
const context = stageFitContext(table);

const startedAt = performance.now();
await bagOfWords.load!(options);
bagOfWords.transform(table, bagOfWords.fit!(table, options, context), options, context);
console.log("figures", JSON.stringify({ seconds: (performance.now() - startedAt) / 1000 }));
