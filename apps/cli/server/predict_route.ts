import { Buffer } from "node:buffer";
import { byteSize, messageOf, type Problem, UserError } from "@perspec/diagnostics";
import {
  type LoadedModel,
  loadedModelOf,
  type Prediction,
  type Predictor,
  predictTogether,
  type Row,
} from "@perspec/runtime";
import type { Handler } from "./access.ts";
import { batcher } from "./batcher.ts";
import { type ApiError, errorReply, jsonReply } from "./replies.ts";

/** A reply lists the errors up to about this many, so that it stays small. */
const MAX_ERRORS = 20;
/** Rows are scored on the server's one thread, and other requests wait for that long. */
export const MAX_ROWS = 10_000;

const decoder = new TextDecoder();
const strictDecoder = new TextDecoder("utf-8", { fatal: true });

/** Throws unless the bytes are UTF-8. The strict decoder is slower, so it only settles a doubt. */
function textOf(bytes: Uint8Array): string {
  const text = decoder.decode(bytes);
  return text.includes("\ufffd") ? strictDecoder.decode(bytes) : text;
}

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
function replyFor(
  model: LoadedModel,
  rows: readonly Row[],
  known: readonly (Prediction | undefined)[],
): Response {
  const predictions: Prediction[] = [];
  const errors: ApiError[] = [];
  for (let row = 0; row < rows.length && errors.length < MAX_ERRORS; row++) {
    try {
      predictions.push(known[row] ?? model.predict(rows[row]));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      errors.push(...error.problems.slice(0, MAX_ERRORS).map((problem) => rowError(problem, row)));
    }
  }
  return errors.length > 0 ? errorReply(422, ...errors) : jsonReply(predictions);
}

/** The rows of a request, or the reply to a bad one. A body stated to be too long is never read. */
async function readRows(request: Request, maxBody: number): Promise<Row[] | Response> {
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
    rows = JSON.parse(textOf(body));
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
  if (rows.length <= MAX_ROWS) return rows;
  return errorReply(413, {
    code: "too-many-rows",
    message: `The body has ${rows.length} rows, but the limit is ${MAX_ROWS}`,
    hint: "Send fewer rows at a time, or score a file with perspec predict.",
  });
}

/** `POST /predict`. The rows of requests that arrive together are scored together. */
export function predictRoute(predictor: Predictor, maxBody: number): Handler {
  const model = loadedModelOf(predictor);
  const scoreUsualRows = batcher(predictTogether(predictor));
  return async (request) => {
    const rows = await readRows(request, maxBody);
    return Array.isArray(rows) ? replyFor(model, rows, await scoreUsualRows(rows)) : rows;
  };
}
