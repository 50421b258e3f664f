import { describeChoices } from "@perspec/statistics";
import { type Content, html } from "../html.ts";
import type { Report } from "../input.ts";
import { key, section, seriesColour } from "../pieces.ts";

/** What `tune` and `threshold` chose. */
export function choicesSection({ topModels, plan }: Report): Content {
  const entries = topModels.flatMap((model, rank) => {
    const choices = describeChoices(model)
      .filter(({ option }) => option !== "threshold" || typeof plan.threshold !== "number")
      .map(({ option, text }) => html`<dd><code>${option}</code>${text}</dd>`);
    return choices.length > 0
      ? html`<dt>${key(seriesColour(rank), model.name)}</dt>${choices}`
      : [];
  });
  if (entries.length === 0) return undefined;
  const lede = "Each run chose without its test rows, so the scores allow for the choosing.";
  return section(
    "choices",
    "What tuning chose",
    lede,
    html`<dl class="card choices">${entries}</dl>`,
  );
}
