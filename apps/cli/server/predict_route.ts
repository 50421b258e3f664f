import type { Handler, MiddlewareHandler } from "hono";
import { bodyLimit } from "hono/body-limit";
import { byteSize, messageOf, type Problem, UserError } from "@perspec/diagnostics";
import {
  type LoadedModel,
  type Prediction,
  type Predictor,
  predictTogether,
  type Row,
  toLoadedModel,
} from "@perspec/runtime";
import { batcher } from "./batcher.ts";
import { type ApiError, errorReply, jsonReply } from "./replies.ts";

/** A reply lists about this many errors at most, so that it stays small. */
const MAX_ERRORS = 20;
/** Rows are scored on the server's only thread, so a long request delays all others. */
export const MAX_ROWS = 10_000;

const decoder = new TextDecoder("utf-8", { fatal: true });

function invalidJsonReply(error: unknown): Response {
  return errorReply(400, {
    code: "invalid-json",
    message: `The body is not JSON in UTF-8: ${messageOf(error)}`,
    hint: "Send an uncompressed JSON array of rows.",
  });
}

/** Rejects a body of more than `maxSize` bytes, without waiting for the rest of it. */
export function limitBody(maxSize: number): MiddlewareHandler {
  const limit = bodyLimit({
    maxSize,
    onError: () =>
      errorReply(413, {
        code: "body-too-large",
        message: `The body is larger than the limit of ${byteSize(maxSize)}`,
        hint: "Send fewer rows at a time, or start the server with a larger --max-body.",
      }),
  });
  // `bodyLimit` opens the body as a stream, which is slow, and needless when the length is stated.
  // It throws only if the client breaks off, which is no failure of the server.
  return (context, next) =>
    Number(context.req.header("content-length")) <= maxSize
      ? next()
      : limit(context, next).catch(invalidJsonReply);
}

function toApiError({ code, message, hint, data, cell }: Problem, row: number): ApiError {
  const column = typeof data?.column === "string" ? data.column : cell?.column;
  return { row, column, code, message, hint };
}

/** Scores the rows that the batch left out. Either all rows get a prediction, or none does. */
function predictionsReply(
  model: LoadedModel,
  rows: readonly Row[],
  batched: readonly (Prediction | undefined)[],
): Response {
  const predictions: Prediction[] = [];
  const errors: ApiError[] = [];
  for (let row = 0; row < rows.length && errors.length < MAX_ERRORS; row++) {
    try {
      predictions.push(batched[row] ?? model.predict(rows[row]));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      errors.push(...error.problems.slice(0, MAX_ERRORS).map((one) => toApiError(one, row)));
    }
  }
  return errors.length > 0 ? errorReply(422, ...errors) : jsonReply(predictions);
}

/** The rows of a request, or the reply to a bad one. */
async function readRows(request: Request): Promise<Row[] | Response> {
  let rows: unknown;
  try {
    rows = JSON.parse(decoder.decode(await request.arrayBuffer()));
  } catch (error) {
    return invalidJsonReply(error);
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
export function predictRoute(predictor: Predictor): Handler {
  const model = toLoadedModel(predictor);
  const predictInBatch = batcher(predictTogether(predictor));
  return async ({ req }) => {
    const rows = await readRows(req.raw);
    return Array.isArray(rows) ? predictionsReply(model, rows, await predictInBatch(rows)) : rows;
  };
}
