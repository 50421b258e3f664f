import assert from "node:assert/strict";
import { once } from "node:events";
import http2 from "node:http2";
import { connect } from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { csvRows, ROOT } from "../testing/command.ts";
import { folderWithModel, PROTOCOLS, ROWS, Server } from "../testing/server.ts";

/** Fails on one age, and then says whether it may use the network. */
const PLUGIN = `
  import { defineStage, z } from "perspec";
  const { state } = Deno.permissions.querySync({ name: "net" });
  export default defineStage({
    name: "fragile", description: "", options: z.strictObject({}),
    schema: (input) => input.map((field) => field.name === "age" ? { ...field } : field),
    transform(table) {
      if (table.cell(0, "age") === 13) throw new Error("secret cause, net " + state);
      return table;
    },
  });`;

const BODY = JSON.stringify(ROWS);

async function openSocket({ port }) {
  const socket = connect(port, "127.0.0.1");
  await once(socket, "connect");
  return socket.setNoDelay().on("error", () => {});
}

Deno.test("serve", async (test) => {
  using folder = await folderWithModel();
  await using server = await Server.start(folder, "--max-body=64K");
  const expected = csvRows(await folder.output("predict", "m.json", "data.csv")).map((row) => ({
    label: row.prediction === "true",
    probabilities: { false: +row.probability_false, true: +row.probability_true },
  }));
  const predictions = { status: 200, body: JSON.stringify(expected) };

  await test.step("listens on loopback", () => assert.match(server.url, /^http:\/\/127\.0\.0\.1:/));

  for (const [protocol, startPost] of Object.entries(PROTOCOLS)) {
    await test.step(`${protocol}: predicts the command's bits`, async () => {
      for (const headers of [{}, { "content-length": BODY.length }]) {
        using request = startPost(server.port, headers);
        request.stream.end(BODY);
        assert.deepEqual(await request.reply, predictions);
      }
    });

    await test.step(`${protocol}: rejects a large body without waiting for it`, async () => {
      using stated = startPost(server.port, { "content-length": 65_537 });
      assert.equal((await stated.reply).status, 413);
      using unstated = startPost(server.port, {});
      unstated.stream.write(" ".repeat(65_537));
      assert.equal((await unstated.reply).status, 413);
    });

    await test.step(`${protocol}: rejects other hosts`, async () => {
      for (const host of ["example.test", "localhost.example.test", "192.0.2.1"]) {
        using request = startPost(server.port, { host });
        request.stream.end("[]");
        assert.equal((await request.reply).status, 403, host);
      }
    });
  }

  await test.step("rejects a host that is not valid", async () => {
    for (const host of ["127.0.0.1@x", "example.test@localhost", "localhost/health"]) {
      using request = PROTOCOLS["HTTP/1.1"](server.port, { host, "content-length": 0 });
      assert.equal(JSON.parse((await request.reply).body).errors[0].code, "invalid-request", host);
    }
  });

  await test.step("answers HTTP/1.0 without a host, even if it arrives in pieces", async () => {
    const socket = await openSocket(server);
    socket.write("G");
    await server.fetch("health");
    socket.write("ET /health HTTP/1.0\r\n\r\n");
    assert.match(await text(socket), /^HTTP\/1.1 200 .*\{"status":"ok"\}$/s);
  });

  await test.step("outlives clients that leave early", async () => {
    const head = "POST /predict HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\n[";
    for (const sent of ["", "P", "PRI * HTTP/2.0\r\n", head]) {
      for (const leave of ["end", "resetAndDestroy"]) {
        const socket = await openSocket(server);
        await new Promise((written) => socket.write(sent, written));
        await once(socket.resume()[leave](), "close");
      }
    }
    assert.equal((await server.fetch("health")).status, 200);
  });

  await test.step("says that a port is taken", async () => {
    assert.match(
      await folder.error("serve", "m.json", `--port=${server.port}`),
      /the port is already in use\s+Choose another --port/,
    );
  });

  await test.step("says that it lacks the network permission", async () => {
    const flags = ["-A", "--deny-net", "--no-lock", "--node-modules-dir=manual"];
    const { code, stderr } = await new Deno.Command(Deno.execPath(), {
      args: ["run", ...flags, "apps/cli/main.ts", "serve", join(folder.path, "m.json"), "--port=0"],
      cwd: ROOT,
    }).output();
    assert.equal(code, 2);
    assert.match(new TextDecoder().decode(stderr), /permission is denied\s+Give Deno --allow-net/);
  });

  await test.step("on SIGTERM, finishes open requests and closes idle connections", async () => {
    const silent = await openSocket(server);
    const idle = http2.connect(server.url);
    const closed = [once(silent.resume(), "close"), once(idle, "goaway"), once(idle, "close")];
    using requests = new DisposableStack();
    const open = [];
    for (const startPost of Object.values(PROTOCOLS)) {
      open.push(requests.use(startPost(server.port, { expect: "100-continue" })));
      await once(open.at(-1).stream, "continue");
    }

    const stopped = server.stop();
    while (await server.fetch("health").then(({ status }) => status === 200));
    for (const startPost of Object.values(PROTOCOLS)) {
      using late = startPost(server.port, {});
      late.stream.end(BODY);
      assert.equal((await late.reply).status, 503);
    }
    for (const { stream, reply } of open) {
      stream.end(BODY);
      assert.deepEqual(await reply, predictions);
    }
    await Promise.all(closed);
    const { code, err } = await stopped;
    assert.equal(code, 0);
    assert.match(err, /^Open it to try a row.*\n$/);
  });
});

Deno.test("serve takes the hosts, origins and plugins that its flags name", async () => {
  using folder = await folderWithModel({ stages: "fragile,", plugins: { "plugin.js": PLUGIN } });
  assert.match(await folder.error("serve", "m.json", "--port=0"), /plugin "\.\/plugin\.js"/);
  const origin = "https://example.test";
  const flags = ["--plugin=plugin.js", "--allow-host=example.test", `--allow-origin=${origin}/`];
  await using server = await Server.start(folder, ...flags);

  for (const startPost of Object.values(PROTOCOLS)) {
    using named = startPost(server.port, { host: "Example.test:443" });
    named.stream.end("[]");
    assert.deepEqual(await named.reply, { status: 200, body: "[]" });
  }
  const preflight = await server.fetch("predict", { method: "OPTIONS", headers: { origin } });
  for (const { status, headers } of [preflight, await server.predict(ROWS, { origin })]) {
    assert.ok(status < 300 && headers.get("access-control-allow-origin") === origin);
  }
  assert.equal((await server.predict(ROWS, { origin: "https://other.test" })).status, 403);

  const failed = await server.predict([{ age: 13, town: "Oslo" }]);
  assert.equal(failed.status, 500);
  assert.doesNotMatch(JSON.stringify(failed.body), /secret/);
  assert.equal((await server.predict(ROWS)).status, 200);
  assert.match((await server.stop()).err, /secret cause, net (prompt|denied)/);
});
