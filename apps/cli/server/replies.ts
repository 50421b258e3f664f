import type { Problem } from "@perspec/diagnostics";
import { reportFailure } from "../terminal/failure.ts";

/** An error as a client gets it. `row` counts from 0. */
export interface ApiError extends Pick<Problem, "code" | "message" | "hint"> {
  readonly row?: number;
  readonly column?: string;
}

export function jsonReply(body: unknown, status = 200): Response {
  const headers = { "content-type": "application/json" };
  return new Response(JSON.stringify(body), { status, headers });
}

/** The body's `error` repeats the first error as a sentence, for clients that only show or log it. */
export function errorReply(status: number, ...errors: ApiError[]): Response {
  const [{ row, message }] = errors;
  const error = row === undefined ? message : `In row ${row}: ${message}`;
  return jsonReply({ error, errors }, status);
}

/** For a plugin's failure or a bug of ours. The cause goes to standard error, not to the client. */
export function failureReply(error: unknown): Response {
  reportFailure(error);
  return errorReply(500, {
    code: "internal-error",
    message: "The model failed on this request",
    hint: "The server's standard error has the cause.",
  });
}
