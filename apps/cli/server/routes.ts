import { quoted } from "@perspec/diagnostics";
import type { Predictor } from "@perspec/runtime";
import type { Handler } from "./access.ts";
import { openApiOf } from "./openapi.ts";
import script from "./page/form.js" with { type: "text" };
import html from "./page/index.html" with { type: "text" };
import style from "./page/style.css" with { type: "text" };
import { predictRoute } from "./predict_route.ts";
import { errorReply, jsonReply } from "./replies.ts";

interface Route {
  readonly methods: readonly string[];
  readonly handle: Handler;
}

const POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; " +
  "img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

function get(handle: Handler): Route {
  return { methods: ["GET", "HEAD"], handle };
}

function asset(type: string, text: string): Route {
  const headers = {
    "content-type": `text/${type}; charset=utf-8`,
    "content-security-policy": POLICY,
    "x-content-type-options": "nosniff",
  };
  return get(() => new Response(text, { headers }));
}

/** `new URL` would take a good part of a request's time. */
function pathOf(url: string): string {
  const start = url.indexOf("/", "http://".length);
  const end = url.indexOf("?", start);
  return url.slice(start, end < 0 ? undefined : end);
}

/** All that the server answers. */
export function routesFor(predictor: Predictor, maxBody: number): Handler {
  const description = openApiOf(predictor.trained, maxBody);
  const routes = new Map<string, Route>([
    ["/predict", { methods: ["POST"], handle: predictRoute(predictor, maxBody) }],
    ["/health", get(() => jsonReply({ status: "ok" }))],
    ["/openapi.json", get(() => jsonReply(description))],
    ["/", asset("html", html)],
    ["/form.js", asset("javascript", script)],
    ["/style.css", asset("css", style)],
  ]);
  return (request) => {
    const path = pathOf(request.url);
    const route = routes.get(path);
    if (!route) {
      return errorReply(404, {
        code: "unknown-path",
        message: `There is nothing at ${quoted(path)}`,
        hint: "Use POST /predict, or GET /health, /openapi.json or /.",
      });
    }
    if (route.methods.includes(request.method)) return route.handle(request);
    const reply = errorReply(405, {
      code: "wrong-method",
      message: `${path} does not take ${request.method}`,
      hint: `Use ${route.methods[0]}.`,
    });
    reply.headers.set("allow", route.methods.join(", "));
    return reply;
  };
}
