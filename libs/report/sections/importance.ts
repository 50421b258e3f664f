import { metricTitle } from "@perspec/statistics";
import { importanceChart } from "../charts/importance.ts";
import { type Content, html } from "../html.ts";
import type { Report } from "../input.ts";
import { forEachTopModel, section } from "../pieces.ts";

const MAX_COLUMNS = 20;

/** The permutation importance of each column, if the experiment asks for it. */
export function importanceSection(report: Report): Content {
  const { metric, ranked: [best], plan } = report;
  if (!best.importance?.length) return undefined;
  const label = `${metric.better === "lower" ? "Rise" : "Fall"} in ${metricTitle(metric)}`;
  const lede = [
    `How much worse ${metricTitle(metric)} gets when one column's values are shuffled.`,
    plan.loop.runs > 1 && " The lines span one standard deviation over the runs.",
    best.importance.length > MAX_COLUMNS &&
    ` These are the first ${MAX_COLUMNS} of ${best.importance.length} columns.`,
  ];
  const body = forEachTopModel(report, ({ importance = [] }) => {
    const chart = importanceChart(importance.slice(0, MAX_COLUMNS), label);
    return html`<figure class="card">${chart}</figure>`;
  });
  return section("importance", "What matters", lede, body);
}
