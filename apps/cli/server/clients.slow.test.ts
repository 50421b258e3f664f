import assert from "node:assert/strict";
import { execFile, spawnSync } from "node:child_process";
import { promisify } from "node:util";
import { folderWithModel, ROWS, Server } from "../testing/server.ts";

/** With its defaults, the client offers every new connection an upgrade to HTTP/2. */
const JAVA_CLIENT = `
  import java.net.URI;
  import java.net.http.*;
  import java.net.http.HttpRequest.BodyPublishers;
  import java.nio.file.Path;

  public class Client {
    static void send(HttpRequest.Builder request) throws Exception {
      var reply = HttpClient.newHttpClient()
        .send(request.build(), HttpResponse.BodyHandlers.ofString());
      System.out.println(reply.body() + " " + reply.statusCode());
    }

    public static void main(String[] args) throws Exception {
      send(HttpRequest.newBuilder(URI.create(args[0] + "health")));
      var predict = HttpRequest.newBuilder(URI.create(args[0] + "predict"));
      var rows = BodyPublishers.ofFile(Path.of("rows.json"));
      send(predict.copy().POST(rows));
      send(predict.copy().POST(BodyPublishers.fromPublisher(rows)));
      send(predict.copy().POST(rows).expectContinue(true));
      send(predict.copy().POST(BodyPublishers.ofFile(Path.of("large.json"))));
    }
  }`;

/** Enough for several packets, and for more than HTTP/2's first window in both directions. */
const MANY_ROWS = Array(300).fill(ROWS).flat();
const HEALTHY = '{"status":"ok"} 200';
const TOO_LARGE = /"body-too-large".* 413$/;

const version = (command) => String(spawnSync(command, ["--version"]).stdout ?? "");

function clientTest(name, isInstalled, check) {
  Deno.test(name, { ignore: !isInstalled }, async () => {
    using folder = await folderWithModel();
    folder.write("rows.json", JSON.stringify(MANY_ROWS));
    folder.write("large.json", "[]".padEnd(2 ** 21));
    folder.write("Client.java", JAVA_CLIENT);
    await using server = await Server.start(folder, "--max-body=1M");
    const predictions = `${JSON.stringify((await server.predict(MANY_ROWS)).body)} 200`;
    const run = async (command, ...args) =>
      (await promisify(execFile)(command, args, { cwd: folder.path, maxBuffer: 2 ** 24 })).stdout;
    await check(server.url, run, predictions);
  });
}

clientTest("Java's default client is answered", version("javac"), async (url, run, predictions) => {
  const replies = (await run("java", "Client.java", url)).trim().split(/\r?\n/);
  assert.match(replies.pop(), TOO_LARGE);
  assert.deepEqual(replies, [HEALTHY, predictions, predictions, predictions]);
});

for (const [flag, spoken] of [["--http2", "1.1"], ["--http2-prior-knowledge", "2"]]) {
  const hasHttp2 = version("curl").includes("HTTP2");
  clientTest(`curl ${flag} is answered`, hasHttp2, async (url, run, predictions) => {
    const curl = (path, ...args) =>
      run("curl", flag, "-sS", "--noproxy", "*", "-w", " %{http_code}", ...args, url + path);
    assert.equal(await curl("health"), HEALTHY);
    assert.equal(await curl("health", "-w", " %{http_version}"), `{"status":"ok"} ${spoken}`);
    assert.equal(await curl("predict", "--data-binary", "@rows.json"), predictions);
    assert.match(await curl("predict", "--data-binary", "@large.json"), TOO_LARGE);
    assert.match(await curl("health", "-H", "Host: example.test"), /"host-not-allowed".* 403$/);
  });
}
