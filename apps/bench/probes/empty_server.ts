/** A bare `node:http` server, as a bound on the rate of ours. `parse` also reads the rows. */
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";

const PREDICTION = { label: "no", probabilities: { no: 1 / 3, yes: 2 / 3 } };

const replyEmpty: RequestListener = (_, response) => response.end();

const parseAndReply: RequestListener = (request, response) => {
  let body = "";
  request.on("data", (chunk) => body += chunk).on("end", () => {
    response.end(JSON.stringify(JSON.parse(body).map(() => PREDICTION)));
  });
};

const listener = Deno.args[0] === "parse" ? parseAndReply : replyEmpty;
const server = createServer({ keepAliveTimeout: 0 }, listener).listen(0, "127.0.0.1", () => {
  console.log(`127.0.0.1:${(server.address() as AddressInfo).port}`);
});
