import { type Figure, formatFigure, type ModelResult } from "@perspec/evaluation";
import { type Content, type Html, html } from "./html.ts";
import type { Report } from "./input.ts";

/** How many colours the style sheet has for series. */
export const SERIES_COLOURS = 10;

export function seriesColour(index: number): string {
  return `var(--series-${index})`;
}

/** The colour of the model with this rank; those without charts of their own are grey. */
export function modelColour(rank: number, { leaders }: Report): string {
  return rank < leaders.length ? seriesColour(rank) : "var(--muted)";
}

export function section(id: string, title: string, lede: Content, body: Content): Html {
  return html`<section id="${id}">
    <header><h2>${title}</h2>${lede && html`<p class="lede">${lede}</p>`}</header>
    ${body}
  </section>`;
}

export function card(title: Content, body: Content, note?: Content): Html {
  return html`<figure class="card">
    <figcaption>${title}</figcaption>
    ${body}${note && html`<p class="note">${note}</p>`}
  </figure>`;
}

/** A name beside the colour that stands for it. */
export function key(colour: string, name: Content): Html {
  return html`<span class="key"><i style="${`background:${colour}`}"></i><bdi>${name}</bdi></span>`;
}

/** The best model's part of a section, with that of the other leaders folded away below it. */
export function forEachLeader(report: Report, render: (model: ModelResult) => Content): Content {
  return report.leaders.map((model, rank) => {
    if (report.ranked.length === 1) return render(model);
    return html`<details ${rank === 0 && "open"}>
      <summary>${key(seriesColour(rank), model.name)}</summary>
      ${render(model)}
    </details>`;
  });
}

/** A difference, with its sign. */
export function formatGap(gap: Figure): string {
  return `${gap !== null && gap > 0 ? "+" : ""}${formatFigure(gap)}`;
}

/** A share as a percentage that never rounds to all or nothing. */
export function percent(share: number): string {
  if (share > 0 && share < 0.005) return "<1%";
  return share < 1 && share >= 0.995 ? ">99%" : `${Math.round(share * 100)}%`;
}
