import assert from "node:assert/strict";
import { join } from "node:path";
import { Ajv2020 } from "ajv/dist/2020.js";
import { train } from "perspec";
import { csvOf, csvRows, Folder } from "../testing/command.ts";
import { Server } from "../testing/server.ts";

const ROWS = Array.from({ length: 30 }, (_, i) => ({ age: 20 + i, town: ["Oslo", "Bonn"][i % 2] }));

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

async function withModel(stages = "", plugins = "") {
  const folder = new Folder({
    "plugin.js": PLUGIN,
    "data.csv": csvOf("age,town,y", 30, (i) => `${ROWS[i].age},${ROWS[i].town},${i > 14}`),
    "e.yaml": `
      data: data.csv
      label: y
      plugins: [${plugins}]
      stages: [${stages} oneHot: { columns: [town], handleInvalid: keep }, assemble: all]
      model: { mlp: { layers: [auto, 3, auto], maxIter: 20 } }`,
  });
  await (await train(join(folder.path, "e.yaml"))).save(join(folder.path, "m.json"));
  return folder;
}

const serve = (folder, ...flags) =>
  Server.of(folder.spawn("serve", "m.json", "--port=0", ...flags));

Deno.test("serve", async (test) => {
  using folder = await withModel();
  await using server = await serve(folder, "--max-body=64K");

  await test.step("listens on loopback, and predicts the command's bits", async () => {
    assert.match(server.url, /^http:\/\/127\.0\.0\.1:/);
    const expected = csvRows(await folder.output("predict", "m.json", "data.csv")).map((row) => ({
      label: row.prediction === "true",
      probabilities: { false: +row.probability_false, true: +row.probability_true },
    }));
    assert.deepEqual((await server.predict(ROWS)).body, expected);
    assert.deepEqual((await server.predict([])).body, []);
    assert.deepEqual((await server.fetch("health?probe=1")).body, { status: "ok" });
  });

  await test.step("warns of an unseen category and of drift, in the row's own answer", async () => {
    const { body } = await server.predict([ROWS[0], { age: 30, town: "oslo" }, {
      ...ROWS[0],
      age: 9e3,
    }]);
    assert.deepEqual(
      body.map(({ warnings }) => warnings?.map(({ code, data }) => [code, data.column])),
      [undefined, [["unseen-categories", "town"]], [["input-drift", "age"]]],
    );
  });

  await test.step("names the row, the column and the cause of each bad row", async () => {
    const rows = [
      ROWS[0],
      { age: "old", town: "Oslo" },
      { age: 1 },
      { age: null, town: "Oslo" },
      7,
    ];
    const { status, body } = await server.predict(rows);
    assert.equal(status, 422);
    assert.match(body.error, /row 1: "old" in column "age" is not a number/);
    assert.deepEqual(
      body.errors.map(({ row, column }) => [row, column]),
      [[1, "age"], [2, "town"], [3, "age"], [4, undefined]],
    );
    assert.match(body.errors[2].message, /missing/);
  });

  await test.step("rejects what is no array of rows, or no route", async () => {
    for (
      const [path, init, status, code] of [
        ["predict", { method: "POST", body: "[{" }, 400, "invalid-json"],
        ["predict", { method: "POST" }, 400, "invalid-json"],
        [
          "predict",
          { method: "POST", body: Uint8Array.of(91, 34, 255, 34, 93) },
          400,
          "invalid-json",
        ],
        ["predict", { method: "POST", body: "{}" }, 400, "not-an-array"],
        ["predict", { method: "POST", body: `[${"0,".repeat(10_000)}0]` }, 413, "too-many-rows"],
        ["predict", {}, 405, "wrong-method"],
        ["m.json", {}, 404, "unknown-path"],
      ]
    ) {
      const reply = await server.fetch(path, init);
      assert.deepEqual([reply.status, reply.body.errors[0].code], [status, code]);
    }
  });

  await test.step("rejects a large body without waiting for it", async () => {
    using stated = server.startPost({ "content-length": 65_537 });
    assert.match(await stated.reply(), /^HTTP\/1.1 413/);
    using chunked = server.startPost({ "transfer-encoding": "chunked" });
    chunked.write(`10001\r\n${" ".repeat(0x10001)}\r\n`);
    assert.match(await chunked.reply(), /^HTTP\/1.1 413/);
  });

  await test.step("rejects other hosts and origins", async () => {
    for (const host of ["example.test", "localhost.example.test", "192.0.2.1", "127.0.0.1@x"]) {
      using request = server.startPost({ host, "content-length": 0 });
      assert.match(await request.reply(), /^HTTP\/1.1 40[03]/, host);
    }
    const { status, headers } = await server.predict(ROWS, { origin: "https://example.test" });
    assert.deepEqual([status, headers.get("access-control-allow-origin")], [403, null]);
    assert.equal((await server.predict(ROWS, { origin: server.url.slice(0, -1) })).status, 200);
  });

  await test.step("describes its rows and answers in OpenAPI", async () => {
    const { components: { schemas } } = (await server.fetch("openapi.json")).body;
    const fits = (name, value) =>
      new Ajv2020({ allowUnionTypes: true }).validate(schemas[name], value);
    assert.ok(
      fits("Row", ROWS[0]) && !fits("Row", { age: 1 }) && !fits("Row", { ...ROWS[0], age: "1" }),
    );
    assert.ok(fits("Prediction", (await server.predict([{ age: 30, town: "?!" }])).body[0]));
    assert.ok(fits("Errors", (await server.predict([{}])).body));
    assert.deepEqual(schemas.Row.properties.town.examples.sort(), ["Bonn", "Oslo"]);
  });

  await test.step("says that a port is taken", async () => {
    assert.match(await folder.error("serve", "m.json", `--port=${server.port}`), /another --port/);
  });

  await test.step("finishes an open request on SIGTERM", async () => {
    const body = JSON.stringify([ROWS[0]]);
    using request = server.startPost({ "content-length": body.length, expect: "100-continue" });
    assert.match(await request.reply(), /^HTTP\/1.1 100/);
    const stopped = server.stop();
    while (await server.fetch("health").then(({ status }) => status === 200));
    request.write(body);
    assert.match(await request.reply(), /^HTTP\/1.1 200/);
    assert.equal((await stopped).code, 0);
  });
});

Deno.test("serve takes the hosts, origins and plugins that its flags name", async () => {
  using folder = await withModel("fragile,", "./plugin.js");
  assert.match(await folder.error("serve", "m.json", "--port=0"), /plugin "\.\/plugin\.js"/);
  const origin = "https://example.test";
  const flags = ["--plugin=plugin.js", "--allow-host=example.test", `--allow-origin=${origin}/`];
  await using server = await serve(folder, ...flags);

  using named = server.startPost({ host: "Example.test:443", "content-length": 2 });
  named.write("[]");
  assert.match(await named.reply(), /^HTTP\/1.1 200/);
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
