import process from "node:process";
import { readModel } from "@perspec/api/load_model";
import { messageOf, UserError } from "@perspec/diagnostics";
import { Predictor } from "@perspec/runtime";
import { registryFor } from "../data_source.ts";
import type { PluginOptions } from "../options.ts";
import { limitPermissions } from "../permissions.ts";
import { reportFailure } from "../terminal/failure.ts";
import { printWarning } from "../terminal/messages.ts";
import { stderr, stdout } from "../terminal/streams.ts";
import { stripControlCharacters } from "../terminal/text.ts";
import { type Access, type Handler, isLoopback, withAccessControl } from "./access.ts";
import { OpenRequests } from "./open_requests.ts";
import { errorReply } from "./replies.ts";
import { routesFor } from "./routes.ts";

export interface ServeOptions extends Access, PluginOptions {
  readonly port: number;
  /** In bytes. */
  readonly maxBody: number;
}

/** How long open requests get to finish, so that a stalled client cannot keep the server up. */
const SHUTDOWN_MS = 10_000;

/** A plugin's failure, or a bug of ours. The details stay on this machine. */
function onError(error: unknown): Response {
  reportFailure(error);
  return errorReply(500, {
    code: "internal-error",
    message: "The model failed on this request",
    hint: "The server's standard error has the cause.",
  });
}

function listenHint(error: unknown): string {
  if (error instanceof Deno.errors.AddrInUse) return "Choose another --port, or 0 for a free one.";
  if (error instanceof Deno.errors.PermissionDenied) return "Choose a --port above 1023.";
  if (error instanceof Deno.errors.NotCapable) return "Give Deno --allow-net.";
  return "Give --host an address of this machine, such as 127.0.0.1 or 0.0.0.0.";
}

function listen({ host, port }: ServeOptions, handler: Handler): Deno.HttpServer<Deno.NetAddr> {
  try {
    return Deno.serve({ hostname: host, port, onError, onListen() {} }, handler);
  } catch (error) {
    throw new UserError({
      code: "cannot-listen",
      data: { host, port },
      message: `Cannot listen on ${host}, port ${port}: ${messageOf(error)}`,
      hint: listenHint(error),
    });
  }
}

/** The listeners stay, because Ctrl-C arrives twice: from the terminal and from the launcher. */
function stopSignal(): Promise<unknown> {
  return new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, resolve);
  });
}

/** Serves a model until SIGINT or SIGTERM, then finishes the open requests. */
export async function serveModel(path: string, options: ServeOptions): Promise<void> {
  const trained = await readModel(path);
  const requests = new OpenRequests();
  const server = listen(options, withAccessControl(requests.handle, options));
  // The socket is open and no plugin is loaded yet, so plugins get no network at all.
  limitPermissions(false);
  const predictor = await Predictor.load(trained, await registryFor(options));
  requests.start(routesFor(predictor, options.maxBody));

  const stopped = stopSignal();
  const { hostname, port } = server.addr;
  if (!isLoopback(hostname)) {
    printWarning({
      code: "open-to-network",
      message: "Whoever can reach this address can use the model, with no password and no " +
        "encryption. Put a proxy that has both in front of it.",
    });
  }
  const url = `http://${hostname.includes(":") ? `[${hostname}]` : hostname}:${port}/`;
  stdout.print(`Serving ${stripControlCharacters(path)} at ${url}`);
  stderr.print("Open it to try a row, or POST a JSON array of rows to /predict. Ctrl-C stops it.");

  await stopped;
  const finished = requests.drain().then(() => server.shutdown());
  await Promise.race([finished, new Promise((done) => setTimeout(done, SHUTDOWN_MS))]);
}
