import { defineError, messageOf, UserError } from "@perspec/diagnostics";

/** A model file: its URL, a `Response` or `Blob`, its bytes, its text or its parsed JSON. */
export type ModelSource = string | URL | Response | Blob | ArrayBuffer | Uint8Array | object;

interface Content {
  readonly content: string | object;
  readonly url?: string;
}

/** A single line that does not start like JSON or HTML. */
const URL_LIKE = /^[^\s{[<][^\n]*$/;

const cannotFetch = defineError<{ cause: string }>("cannot-read-model", ({ cause }) => ({
  message: `Cannot fetch the model: ${cause}`,
  hint: "Give the URL of a file that perspec train wrote, or the file's content.",
}));

function fetchError(url: string, cause: string): UserError {
  return new UserError(cannotFetch({ cause }, url ? { location: { file: url } } : {}));
}

async function fromResponse(response: Response): Promise<Content> {
  const { ok, status, url } = response;
  const content = await response.text();
  if (!ok) throw fetchError(url, `the server answered ${status}`);
  return { content, url: url || undefined };
}

/** Turns any form of a model file into the text or object that `decodeModel` takes. */
export async function modelContent(source: ModelSource): Promise<Content> {
  if (source instanceof URL || (typeof source === "string" && URL_LIKE.test(source))) {
    const url = String(source);
    return fromResponse(
      await fetch(url).catch((error) => Promise.reject(fetchError(url, messageOf(error)))),
    );
  }
  if (source instanceof Response) return fromResponse(source);
  if (source instanceof Blob) return { content: await source.text() };
  const isBytes = source instanceof ArrayBuffer || ArrayBuffer.isView(source);
  return { content: isBytes ? new TextDecoder().decode(source as Uint8Array) : source };
}
