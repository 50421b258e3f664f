import { type Command, InvalidArgumentError, Option } from "commander";
import { collect, examples, withPlugins } from "../options.ts";
import type { ServeOptions } from "../server/serve.ts";

const UNITS: Readonly<Record<string, number>> = { "": 1, k: 2 ** 10, m: 2 ** 20 };
/** A larger body would not fit in one string. */
const MAX_BODY = 256 * UNITS.m;

function portNumber(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 2 ** 16) return Number(text);
  throw new InvalidArgumentError("Give a whole number from 0 to 65535.");
}

function address(text: string): string {
  if (text.trim() !== "") return text.replace(/^\[(.*)\]$/, "$1");
  throw new InvalidArgumentError("Give an address, such as 127.0.0.1.");
}

function bodySize(text: string): number {
  const [, count, unit] = text.toLowerCase().match(/^([1-9]\d*) ?([km]?)(?:i?b)?$/) ?? [];
  const bytes = Number(count) * UNITS[unit];
  if (bytes <= MAX_BODY) return bytes;
  throw new InvalidArgumentError("Give a size of at most 256M, such as 65536, 512K or 8M.");
}

function origins(text: string, earlier?: string[]): string[] {
  const origin = text === "*" ? text : URL.parse(text)?.origin ?? "null";
  if (origin !== "null") return collect(origin, earlier);
  throw new InvalidArgumentError("Give an origin, such as https://example.com, or *.");
}

async function serve(path: string, options: ServeOptions): Promise<void> {
  await (await import("../server/serve.ts")).serveModel(path, options);
}

export function declareServe(program: Command): void {
  const command = program.command("serve")
    .description("answer POST /predict over HTTP with a saved model")
    .argument("<MODEL>", "a file from train or import")
    .option("--port <N>", "the port to listen on; 0 picks a free one", portNumber, 8000)
    .option("--host <ADDRESS>", "the address to listen on", address, "127.0.0.1")
    .option("--allow-host <NAME>", "a further name that it is reached by (repeatable)", collect)
    .option("--allow-origin <ORIGIN>", "a site whose pages may call it (repeatable)", origins)
    .addOption(
      new Option("--max-body <SIZE>", "the largest request body")
        .argParser(bodySize).default(4 * UNITS.m, "4M"),
    );
  withPlugins(command)
    .addHelpText("after", examples("serve bank.model.json --port 8080"))
    .action(serve);
}
