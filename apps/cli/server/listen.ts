import type { Buffer } from "node:buffer";
import { type EventEmitter, once } from "node:events";
import { createServer as createHttp1Server } from "node:http";
import { createServer as createHttp2Server, type Http2Session } from "node:http2";
import type { AddressInfo, Socket } from "node:net";
import { getRequestListener, RequestError } from "@hono/node-server";
import { errorReply, failureReply } from "./replies.ts";

export type Responder = (request: Request) => Promise<Response>;

export interface HttpServer {
  readonly address: AddressInfo;
  /** Waits until no request is open, then closes the port and every connection. */
  close(): Promise<void>;
}

/** How HTTP/2 opens a connection (RFC 9113, section 3.4). No HTTP/1 method is called `PRI`. */
const HTTP2_PREFACE = "PRI ";

/** Bounds the memory that the request bodies of one connection can take. */
const MAX_HTTP2_STREAMS = 200;

/** Reads enough of a connection to tell its protocol, and puts those bytes back. */
function detectProtocol(socket: Socket, onDetected: (isHttp2: boolean) => void): void {
  const drop = () => socket.destroy();
  function onReadable(): void {
    const head: Buffer | null = socket.read(HTTP2_PREFACE.length);
    if (!head) return;
    if (head.length < HTTP2_PREFACE.length) return void drop();
    socket.off("readable", onReadable).off("end", drop).unshift(head);
    onDetected(head.toString() === HTTP2_PREFACE);
  }
  socket.on("readable", onReadable).on("end", drop).on("error", drop);
}

function keepUntilClosed<T extends EventEmitter>(open: Set<T>, item: T): void {
  open.add(item);
  item.on("close", () => open.delete(item));
}

function errorHandler(error: unknown): Response {
  if (!(error instanceof RequestError)) return failureReply(error);
  return errorReply(400, {
    code: "invalid-request",
    message: `The request's host or path is not valid: ${error.message}`,
  });
}

/**
 * Answers HTTP/1 and HTTP/2 with prior knowledge on one port. It does not use `Deno.serve`, which
 * rejects the header `Upgrade: h2c` that Java's client sends. `node:http` ignores that header.
 */
export async function listen(
  host: string,
  port: number,
  respond: Responder,
): Promise<HttpServer> {
  let openRequests = 0;
  let onIdle = () => {};
  const http1Sockets = new Set<Socket>();
  const http2Sessions = new Set<Http2Session>();

  // `hostname` stands in for the `Host` header, which HTTP/1.0 may leave out.
  const listener = getRequestListener(respond, { hostname: "localhost", errorHandler });
  const onRequest: typeof listener = async (request, response) => {
    openRequests++;
    await listener(request, response);
    if (--openRequests === 0) onIdle();
  };

  // Closing idle connections would race with a proxy that is about to reuse one.
  const http1 = createHttp1Server({ keepAliveTimeout: 0 }, onRequest);
  const settings = { maxConcurrentStreams: MAX_HTTP2_STREAMS };
  const http2 = createHttp2Server({ settings }, onRequest)
    .on("session", (session) => keepUntilClosed(http2Sessions, session));

  // The HTTP/1 server owns the port, because it keeps connections alive only while it listens.
  const [serveHttp1] = http1.listeners("connection");
  http1.removeAllListeners("connection").on("connection", (socket: Socket) => {
    keepUntilClosed(http1Sockets, socket);
    detectProtocol(socket, (isHttp2) => {
      if (!isHttp2) return serveHttp1.call(http1, socket);
      http1Sockets.delete(socket);
      // An HTTP/2 session does not close a socket that its client has ended.
      socket.allowHalfOpen = false;
      http2.emit("connection", socket);
    });
  });
  await once(http1.listen(port, host), "listening");

  return {
    address: http1.address() as AddressInfo,
    async close() {
      if (openRequests > 0) await new Promise<void>((resolve) => onIdle = resolve);
      // Both calls send what has been written before they close the connection.
      for (const socket of http1Sockets) socket.destroySoon();
      for (const session of http2Sessions) session.close();
      await once(http1.close(), "close");
    },
  };
}
