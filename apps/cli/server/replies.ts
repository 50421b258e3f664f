import type { Problem } from "@perspec/diagnostics";

const JSON_HEADERS = { "content-type": "application/json" };

/** An error as a client gets it. `row` counts from 0. */
export interface ApiError extends Pick<Problem, "code" | "message" | "hint"> {
  readonly row?: number;
  readonly column?: string;
}

export function jsonReply(body: unknown, status = 200): Response {
  return new Response(JSON.stringify(body), { status, headers: JSON_HEADERS });
}

/** `error` says the first in a sentence, for clients that only show or log it. */
export function errorReply(status: number, ...errors: ApiError[]): Response {
  const [{ row, message }] = errors;
  const error = row === undefined ? message : `In row ${row}: ${message}`;
  return jsonReply({ error, errors }, status);
}
