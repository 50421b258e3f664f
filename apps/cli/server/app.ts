import { type Handler, Hono } from "hono";
import { methodNotAllowed } from "hono/method-not-allowed";
import { quoted } from "@perspec/diagnostics";
import type { Predictor } from "@perspec/runtime";
import { accessControl, type AccessOptions } from "./access.ts";
import { describeApi } from "./openapi.ts";
import script from "./page/form.js" with { type: "text" };
import html from "./page/index.html" with { type: "text" };
import style from "./page/style.css" with { type: "text" };
import { limitBody, predictRoute } from "./predict_route.ts";
import { errorReply, failureReply, jsonReply } from "./replies.ts";

export interface AppOptions extends AccessOptions {
  /** In bytes. */
  readonly maxBody: number;
}

const CONTENT_SECURITY_POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; " +
  "img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

function staticFile(type: string, text: string): Handler {
  return (context) =>
    context.body(text, 200, {
      "content-type": `text/${type}; charset=utf-8`,
      "content-security-policy": CONTENT_SECURITY_POLICY,
      "x-content-type-options": "nosniff",
    });
}

function wrongMethodReply(path: string, method: string, allowed: readonly string[]): Response {
  const reply = errorReply(405, {
    code: "wrong-method",
    message: `${path} does not take ${method}`,
    hint: `Use ${allowed[0]}.`,
  });
  reply.headers.set("allow", allowed.join(", "));
  return reply;
}

/** The server's routes. Once `shutdown` is aborted, new requests get status 503. */
export function createApp(predictor: Predictor, options: AppOptions, shutdown: AbortSignal): Hono {
  const description = describeApi(predictor.trained, options.maxBody);
  const app = new Hono();
  return app
    .use(accessControl(options))
    .use(async (_, next) =>
      shutdown.aborted
        ? errorReply(503, { code: "shutting-down", message: "The server is shutting down" })
        : await next()
    )
    .post("/predict", limitBody(options.maxBody), predictRoute(predictor))
    .get("/health", () => jsonReply({ status: "ok" }))
    .get("/openapi.json", () => jsonReply(description))
    .get("/", staticFile("html", html))
    .get("/form.js", staticFile("javascript", script))
    .get("/style.css", staticFile("css", style))
    .use(methodNotAllowed({
      app,
      onMethodNotAllowed: ({ req }, allowed) => wrongMethodReply(req.path, req.method, allowed),
    }))
    .notFound(({ req }) =>
      errorReply(404, {
        code: "unknown-path",
        message: `There is nothing at ${quoted(req.path)}`,
        hint: "Use POST /predict, or GET /health, /openapi.json or /.",
      })
    )
    .onError(failureReply);
}
