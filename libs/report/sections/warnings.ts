import type { Warning } from "@perspec/diagnostics";
import { isLeak } from "@perspec/statistics";
import { type Content, html } from "../html.ts";
import type { Report } from "../input.ts";
import { section } from "../pieces.ts";

/** `kind` is the list's class in the style sheet. */
export function warningList(warnings: readonly Warning[], kind = ""): Content {
  const items = warnings.map(({ code, message }) => html`<li><code>${code}</code>${message}</li>`);
  return items.length > 0 && html`<ul class="card warnings ${kind}">${items}</ul>`;
}

/** The warnings that are not shown with the verdict, and those that the experiment acknowledges. */
export function warningsSection({ result: { warnings, acknowledged = [] } }: Report): Content {
  const open = warningList(warnings.filter((warning) => !isLeak(warning)));
  const known = warningList(acknowledged, "acknowledged");
  return [
    open && section("warnings", "Warnings", undefined, open),
    known && section("acknowledged", "Acknowledged warnings", undefined, known),
  ];
}
