import { isIP } from "node:net";
import type { MiddlewareHandler } from "hono";
import { cors } from "hono/cors";
import { quoted } from "@perspec/diagnostics";
import { errorReply } from "./replies.ts";

/** Who may call the server. */
export interface AccessOptions {
  /** The address that it listens on. */
  readonly host: string;
  /** Further names that a `Host` header may hold, or `*`. */
  readonly allowHost?: readonly string[];
  /** The origins of other sites' pages that may call it, or `*`. */
  readonly allowOrigin?: readonly string[];
}

const LOOPBACK_NAMES = ["localhost", "127.0.0.1", "::1"];
const HOST_AND_PORT = /^(?:\[([\da-f:.]+)\]|([^:[\]]+))(?::\d+)?$/;

/** A host's name or address, without its port or brackets. */
function parseHostName(host: string): string | undefined {
  const [, address, name] = host.toLowerCase().match(HOST_AND_PORT) ?? [];
  return address ?? name ?? (isIP(host) ? host.toLowerCase() : undefined);
}

export function isLoopback(address: string): boolean {
  return LOOPBACK_NAMES.includes(address) || (isIP(address) === 4 && address.startsWith("127."));
}

/**
 * A page on another site can point its own name at this machine (DNS rebinding), so names must be
 * listed. That does not work with an IP address, so a server that is open to the network accepts any.
 */
function hostFilter({ host, allowHost = [] }: AccessOptions): (host: string) => boolean {
  const names = new Set([...LOOPBACK_NAMES, host, ...allowHost].map(parseHostName));
  const acceptsAddresses = !isLoopback(host);
  return (requested) => {
    const name = parseHostName(requested);
    if (name === undefined) return false;
    return names.has(name) || names.has("*") || (acceptsAddresses && isIP(name) > 0);
  };
}

/** Passes on only the requests whose host and `Origin` are allowed. */
export function accessControl(options: AccessOptions): MiddlewareHandler {
  const allowsHost = hostFilter(options);
  const origins = new Set(options.allowOrigin);
  const addCorsHeaders = cors({
    origin: (origin) => origin,
    allowMethods: ["GET", "POST"],
    allowHeaders: ["content-type"],
    maxAge: 600,
  });
  return async (context, next) => {
    // The URL has the host on every protocol. HTTP/2 sends `:authority`, and no `Host` header.
    const [, , host] = context.req.url.split("/", 3);
    if (!allowsHost(host)) {
      return errorReply(403, {
        code: "host-not-allowed",
        message: `This server does not answer to the host ${quoted(host)}`,
        hint: "Start it with --allow-host NAME.",
      });
    }
    const origin = context.req.header("origin");
    if (origin === undefined || origin === `http://${host}` || origin === `https://${host}`) {
      return await next();
    }
    if (origins.has(origin) || origins.has("*")) return await addCorsHeaders(context, next);
    return errorReply(403, {
      code: "origin-not-allowed",
      message: `Pages from ${quoted(origin)} may not call this server`,
      hint: "Start it with --allow-origin ORIGIN.",
    });
  };
}
