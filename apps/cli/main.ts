/** The entry for the installed command. */
import { main } from "./cli.ts";

await main();
