import { Buffer } from "node:buffer";
import { byteSize, messageOf, type Problem, UserError } from "@perspec/diagnostics";
import type { LoadedModel, Prediction, Row } from "@perspec/runtime";
import { type ApiError, errorReply, jsonReply } from "./replies.ts";

/** A reply lists the errors up to about this many, so that it stays small. */
const MAX_ERRORS = 20;
/** Rows are scored on the server's one thread, and other requests wait for that long. */
export const MAX_ROWS = 10_000;

const decoder = new TextDecoder("utf-8", { fatal: true });

/** A body of unstated length, or undefined as soon as it passes the limit. */
async function readChunks(request: Request, limit: number): Promise<Uint8Array | undefined> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of request.body ?? []) {
    if ((size += chunk.length) > limit) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function readBody(request: Request, limit: number): Promise<Uint8Array | undefined> | undefined {
  const length = request.headers.get("content-length");
  if (length === null) return readChunks(request, limit);
  return Number(length) <= limit ? request.bytes() : undefined;
}

function rowError({ code, message, hint, data, cell }: Problem, row: number): ApiError {
  const column = typeof data?.column === "string" ? data.column : cell?.column;
  return { row, column, code, message, hint };
}

/** All rows get an answer, or none does. */
function scoreRows(model: LoadedModel, rows: readonly Row[]): Response {
  const predictions: Prediction[] = [];
  const errors: ApiError[] = [];
  for (let row = 0; row < rows.length && errors.length < MAX_ERRORS; row++) {
    try {
      predictions.push(model.predict(rows[row]));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      errors.push(...error.problems.slice(0, MAX_ERRORS).map((problem) => rowError(problem, row)));
    }
  }
  return errors.length > 0 ? errorReply(422, ...errors) : jsonReply(predictions);
}

/** `POST /predict`. A body whose stated length is past the limit is never read. */
export async function predictRoute(
  model: LoadedModel,
  request: Request,
  maxBody: number,
): Promise<Response> {
  let rows: unknown;
  try {
    const body = await readBody(request, maxBody);
    if (!body) {
      return errorReply(413, {
        code: "body-too-large",
        message: `The body is larger than the limit of ${byteSize(maxBody)}`,
        hint: "Send fewer rows at a time, or start the server with a larger --max-body.",
      });
    }
    rows = JSON.parse(decoder.decode(body));
  } catch (error) {
    return errorReply(400, {
      code: "invalid-json",
      message: `The body is not JSON in UTF-8: ${messageOf(error)}`,
      hint: "Send an uncompressed JSON array of rows.",
    });
  }
  if (!Array.isArray(rows)) {
    return errorReply(400, {
      code: "not-an-array",
      message: "The body has to be an array of rows",
      hint: "Put a single row in brackets too.",
    });
  }
  if (rows.length <= MAX_ROWS) return scoreRows(model, rows);
  return errorReply(413, {
    code: "too-many-rows",
    message: `The body has ${rows.length} rows, but the limit is ${MAX_ROWS}`,
    hint: "Send fewer rows at a time, or score a file with perspec predict.",
  });
}
