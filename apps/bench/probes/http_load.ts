/**
 * http_load.ts REQUESTS COMMAND...: starts a server that prints its address, and posts one bank row
 * a request over kept-alive connections. It speaks HTTP itself, because `fetch` is slower than the
 * servers are. Any reply but 200 is a failure.
 */
import { watchMemory } from "../peak_memory.ts";
import { bankRows } from "./bank_rows.ts";

const CONNECTIONS = 32;
const WARM_UP = { requests: 20_000, seconds: 2 };
const MAX_SECONDS = 20;

const encoder = new TextEncoder();
const decoder = new TextDecoder();

async function readPort(server: Deno.ChildProcess): Promise<number> {
  let printed = "";
  for await (const chunk of server.stdout.values({ preventCancel: true })) {
    const port = (printed += decoder.decode(chunk)).match(/127\.0\.0\.1:(\d+)\D/)?.[1];
    if (port) return Number(port);
  }
  throw new Error(`The server printed no address: ${printed}`);
}

function encodeRequest(row: object, port: number): Uint8Array {
  const body = JSON.stringify([row]);
  return encoder.encode(
    `POST /predict HTTP/1.1\r\nHost: 127.0.0.1:${port}\r\nContent-Type: application/json\r\n` +
      `Content-Length: ${body.length}\r\n\r\n${body}`,
  );
}

async function readReply(connection: Deno.Conn, buffer: Uint8Array): Promise<void> {
  let reply = "";
  for (let length = Infinity; reply.length < length;) {
    const count = await connection.read(buffer);
    if (count === null) throw new Error("The server closed the connection");
    reply += decoder.decode(buffer.subarray(0, count));
    const headEnd = reply.indexOf("\r\n\r\n");
    if (headEnd >= 0) length = headEnd + 4 + Number(/content-length: (\d+)/i.exec(reply)![1]);
  }
  if (!reply.startsWith("HTTP/1.1 200")) throw new Error(`A request failed: ${reply}`);
}

async function secondsPerRequest(
  port: number,
  messages: readonly Uint8Array[],
  { requests, seconds }: typeof WARM_UP,
): Promise<number> {
  const startedAt = performance.now();
  const deadline = startedAt + 1000 * seconds;
  let sent = 0;
  await Promise.all(Array.from({ length: CONNECTIONS }, async () => {
    using connection = await Deno.connect({ hostname: "127.0.0.1", port });
    const buffer = new Uint8Array(4096);
    while (sent < requests && performance.now() < deadline) {
      await connection.write(messages[sent++ % messages.length]);
      await readReply(connection, buffer);
    }
  }));
  return (performance.now() - startedAt) / 1000 / sent;
}

const [requests, file, ...args] = Deno.args;
await using server = new Deno.Command(file, { args, stdout: "piped" }).spawn();
const peakMemory = watchMemory(server.pid);
const port = await readPort(server);
const messages = bankRows().map((row) => encodeRequest(row, port));
await secondsPerRequest(port, messages, WARM_UP);
const limits = { requests: Number(requests), seconds: MAX_SECONDS };
const seconds = await secondsPerRequest(port, messages, limits);
console.log("figures", JSON.stringify({ seconds, bytes: peakMemory() }));
