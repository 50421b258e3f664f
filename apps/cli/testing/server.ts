import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { connect } from "node:net";

/** A running `perspec serve`, from the child process that was started for it. */
export class Server {
  constructor(child, url) {
    Object.assign(this, { child, url, port: Number(new URL(url).port) });
  }

  static async of(child) {
    let printed = "";
    for await (const chunk of child.stdout.values({ preventCancel: true })) {
      printed += new TextDecoder().decode(chunk);
      const url = printed.match(/ at (http:\S+)\n/)?.[1];
      if (url) return new Server(child, url);
    }
    assert.fail(await new Response(child.stderr).text());
  }

  async fetch(path, init) {
    const response = await fetch(new URL(path, this.url), init);
    const { status, headers } = response;
    const text = await response.text();
    const isJson = headers.get("content-type") === "application/json";
    return { status, headers, body: isJson ? JSON.parse(text) : text };
  }

  predict(rows, headers) {
    return this.fetch("predict", { method: "POST", body: JSON.stringify(rows), headers });
  }

  /** Sends the head of a POST that `fetch` would not send. `reply()` awaits the next bytes. */
  startPost(headers) {
    const socket = connect(this.port, "127.0.0.1");
    const lines = Object.entries({ host: `localhost:${this.port}`, ...headers })
      .map(([name, value]) => `${name}: ${value}\r\n`);
    socket.write(`POST /predict HTTP/1.1\r\n${lines.join("")}\r\n`);
    const chunks = socket[Symbol.asyncIterator]();
    return {
      write: (text) => socket.write(text),
      reply: async () => Buffer.from((await chunks.next()).value).toString(),
      [Symbol.dispose]: () => socket.destroy(),
    };
  }

  /** Sends SIGTERM, and gives the exit status and standard error. */
  stop() {
    if (!this.stopped) this.child.kill("SIGTERM");
    return this.stopped ??= this.child.output()
      .then(({ code, stderr }) => ({ code, err: new TextDecoder().decode(stderr) }));
  }

  async [Symbol.asyncDispose]() {
    await this.stop();
  }
}
