import { grouped, quoted } from "@perspec/diagnostics";
import type { ModelResult } from "@perspec/statistics";
import { type Content, html } from "../html.ts";
import type { Report } from "../input.ts";
import { figureTable, firstRunRows, forEachTopModel, meter, percent, section } from "../pieces.ts";

const HEADINGS = ["Above", "Rows flagged", "Precision", "Recall"];

function thresholdCard(
  { name, runs: [{ threshold: used }] }: ModelResult,
  report: Report,
): Content {
  const { thresholds, rows = 0, share = 0 } = report.curves.get(name)?.[0] ?? {};
  if (!thresholds) return undefined;
  const positives = Math.round(share * rows);
  const lines = thresholds.map(({ threshold, truePositives, falsePositives }) => {
    const flagged = truePositives + falsePositives;
    return [
      threshold,
      html`${grouped(flagged)} <span class="share">${percent(flagged / rows)}</span>`,
      meter(flagged > 0 ? truePositives / flagged : null),
      meter(truePositives / positives),
    ];
  });
  const note = `${grouped(positives)} of the ${grouped(rows)} rows are positive. ` +
    `The scores use a threshold of ${Number((used ?? 0.5).toPrecision(3))} on them.`;
  return html`<figure class="card">${
    figureTable(HEADINGS, lines)
  }<p class="note">${note}</p></figure>`;
}

/** For two classes: the precision and recall at several thresholds. */
export function thresholdsSection(report: Report): Content {
  const body = forEachTopModel(report, (model) => thresholdCard(model, report));
  const lede =
    `Flagging a row as ${quoted(report.result.positive)} when its probability is above ` +
    `a threshold, on ${firstRunRows(report)}.`;
  return body.length > 0 && section("thresholds", "Thresholds", lede, body);
}
