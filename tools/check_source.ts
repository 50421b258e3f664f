/** Type-checks the source under the given folders, or all of it. Tests are not source. */
import { globSync } from "node:fs";
import { deno } from "./deno.ts";

const NOT_SOURCE = /(\.test\.ts$|(^|[\\/])(testdata|testing|assembly|node_modules)([\\/]|$))/;

const folders = Deno.args.length > 0 ? Deno.args : ["libs", "apps", "specs", "tools"];
const files = globSync(folders.map((folder) => `${folder}/**/*.ts`))
  .filter((file) => !NOT_SOURCE.test(file));
if (files.length === 0) throw new Error(`There is no source under ${folders.join(", ")}`);

await deno("check", "--quiet", ...files);
console.log(`Checked the types of ${files.length} files`);
