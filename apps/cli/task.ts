/** The entry for `deno task`, which starts in the repository's root, not in the user's folder. */
import { main } from "./cli.ts";

Deno.chdir(Deno.env.get("INIT_CWD") ?? ".");
await main();
