import { type Content, html } from "../html.ts";
import type { Report } from "../input.ts";
import { section } from "../pieces.ts";

/** What to know before trusting the result. */
export function warningsSection({ result: { warnings } }: Report): Content {
  if (warnings.length === 0) return undefined;
  const items = warnings.map(({ code, message }) => html`<li><code>${code}</code>${message}</li>`);
  return section("warnings", "Warnings", undefined, html`<ul class="card warnings">${items}</ul>`);
}
