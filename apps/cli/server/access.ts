import { isIP } from "node:net";
import { quoted } from "@perspec/diagnostics";
import { errorReply } from "./replies.ts";

/** Who may call the server. */
export interface Access {
  /** The address that it listens on. */
  readonly host: string;
  /** Further names that a `Host` header may hold, or `*`. */
  readonly allowHost?: readonly string[];
  /** The origins of other sites' pages that may call it, or `*`. */
  readonly allowOrigin?: readonly string[];
}

export type Handler = (request: Request) => Response | Promise<Response>;

const LOOPBACK_NAMES = ["localhost", "127.0.0.1", "::1"];
const HOST_HEADER = /^(?:\[([\da-f:.]+)\]|([^:[\]]+))(?::\d+)?$/;

/** A host's name or address, without its port or brackets. */
export function hostName(host: string): string | undefined {
  if (isIP(host)) return host.toLowerCase();
  const [, address, name] = host.toLowerCase().match(HOST_HEADER) ?? [];
  return address ?? name;
}

export function isLoopback(address: string): boolean {
  return LOOPBACK_NAMES.includes(address) || (isIP(address) === 4 && address.startsWith("127."));
}

/**
 * A page on another site can point its own name at this machine (DNS rebinding), so names must be
 * listed. It cannot do so with an address, so a server that is open to the network takes any.
 */
function hostTest({ host, allowHost = [] }: Access): (header: string) => boolean {
  const names = new Set([...LOOPBACK_NAMES, host, ...allowHost].map(hostName));
  const takesAddresses = !isLoopback(host);
  let lastAllowed: string | undefined;
  return (header) => {
    if (header === lastAllowed) return true;
    const name = hostName(header);
    if (name === undefined) return false;
    const isAllowed = names.has(name) || names.has("*") || (takesAddresses && isIP(name) > 0);
    if (isAllowed) lastAllowed = header;
    return isAllowed;
  };
}

async function crossOrigin(handler: Handler, request: Request, origin: string): Promise<Response> {
  const reply = request.method !== "OPTIONS" ? await handler(request) : new Response(null, {
    status: 204,
    headers: {
      "access-control-allow-methods": "GET, POST",
      "access-control-allow-headers": "content-type",
      "access-control-max-age": "600",
    },
  });
  reply.headers.set("access-control-allow-origin", origin);
  reply.headers.append("vary", "origin");
  return reply;
}

/** Passes on only the requests whose `Host` and `Origin` are allowed. */
export function withAccessControl(handler: Handler, access: Access): Handler {
  const allowsHost = hostTest(access);
  const origins = new Set(access.allowOrigin);
  return (request) => {
    const host = request.headers.get("host") ?? "";
    if (!allowsHost(host)) {
      return errorReply(403, {
        code: "host-not-allowed",
        message: `This server does not answer to the host ${quoted(host)}`,
        hint: "Start it with --allow-host NAME.",
      });
    }
    const origin = request.headers.get("origin");
    if (origin === null || origin === `http://${host}` || origin === `https://${host}`) {
      return handler(request);
    }
    if (origins.has(origin) || origins.has("*")) return crossOrigin(handler, request, origin);
    return errorReply(403, {
      code: "origin-not-allowed",
      message: `Pages from ${quoted(origin)} may not call this server`,
      hint: "Start it with --allow-origin ORIGIN.",
    });
  };
}
