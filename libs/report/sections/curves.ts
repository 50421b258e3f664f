import { quoted } from "@perspec/plugin";
import {
  calibrationChart,
  type CurveSeries,
  precisionRecallChart,
  rocChart,
} from "../charts/curves.ts";
import { type Content, type Html, html } from "../html.ts";
import type { Report } from "../input.ts";
import { card, key, section, SERIES_COLOURS, seriesColour } from "../pieces.ts";

interface Selection {
  readonly series: readonly CurveSeries[];
  /** What the lines are, in words. */
  readonly subject: string;
}

function lineForEachModel({ leaders, curves, result }: Report): Selection {
  const series = leaders.flatMap(({ name }, rank) =>
    (curves.get(name) ?? []).map((curves) => ({ name, colour: seriesColour(rank), curves }))
  );
  return { series, subject: `Finding ${quoted(result.positive)}` };
}

function lineForEachClass({ ranked, curves, result }: Report): Selection {
  const all = curves.get(ranked[0].name) ?? [];
  const shown = all.toSorted((a, b) => a.prAuc - b.prAuc).slice(0, SERIES_COLOURS)
    .sort((a, b) => a.class - b.class);
  const series = shown.map((curves, i) => {
    return { name: String(result.classes[curves.class]), colour: seriesColour(i), curves };
  });
  const which = shown.length < all.length
    ? `Each of the ${shown.length} hardest classes`
    : "Each class";
  const whose = ranked.length > 1 ? ", for the best model" : "";
  return { series, subject: `${which} against the rest${whose}` };
}

function legend(series: readonly CurveSeries[]): Html {
  const entries = series.map(({ name, colour, curves }) => {
    const areas = `ROC ${curves.rocAuc.toFixed(3)} · PR ${curves.prAuc.toFixed(3)}`;
    return html`<li>${key(colour, name)}<small>${areas}</small></li>`;
  });
  return html`<ul class="legend">${entries}</ul>`;
}

/** How well rows are ranked, and whether the probabilities mean what they say. */
export function curvesSection(report: Report): Content {
  const select = report.result.classes.length === 2 ? lineForEachModel : lineForEachClass;
  const { series, subject } = select(report);
  if (series.length === 0) return undefined;
  const { runs, scoresTrainingRows } = report.plan.loop;
  const rows = scoresTrainingRows ? "training" : runs > 1 ? "first run's test" : "test";
  const cards = [
    card("ROC", rocChart(series), "Nearer the top left is better. The dashed line is guessing."),
    card("Precision and recall", precisionRecallChart(series), "Nearer the top right is better."),
    card(
      "Calibration",
      calibrationChart(series),
      "On the dashed line, probabilities mean what they say. Larger dots hold more rows.",
    ),
  ];
  return section(
    "curves",
    "Ranking and calibration",
    `${subject}, on the ${rows} rows. The figures are the areas under the curves.`,
    html`${legend(series)}<div class="thirds">${cards}</div>`,
  );
}
