import { quoted } from "@perspec/diagnostics";
import type { CalibrationBin, ClassCurves } from "@perspec/metrics";
import { calibrationChart, precisionRecallChart, rocChart, type Series } from "../charts/curves.ts";
import { type Content, type Html, html } from "../html.ts";
import type { Report } from "../input.ts";
import { card, firstRunRows, key, section, SERIES_COLOURS, seriesColour } from "../pieces.ts";

type CurveSeries = Series<ClassCurves> & { readonly name: string };

interface Selection {
  readonly series: readonly CurveSeries[];
  readonly calibration: readonly Series<readonly CalibrationBin[]>[];
  /** What the lines are, in words. */
  readonly subject: string;
}

function lineForEachModel({ topModels, curves, result }: Report): Selection {
  const series = topModels.flatMap(({ name }, rank) =>
    (curves.get(name) ?? []).map((data) => ({ name, colour: seriesColour(rank), data }))
  );
  const calibration = series.map(({ colour, data }) => ({ colour, data: data.calibration }));
  return { series, calibration, subject: `Finding ${quoted(result.positive)}` };
}

function lineForEachClass({ ranked, curves, result }: Report): Selection {
  const all = curves.get(ranked[0].name) ?? [];
  const shown = all.toSorted((a, b) => a.prAuc - b.prAuc).slice(0, SERIES_COLOURS)
    .sort((a, b) => a.class - b.class);
  const series = shown.map((data, i) => {
    return { name: String(result.classes[data.class]), colour: seriesColour(i), data };
  });
  const which = shown.length < all.length
    ? `Each of the ${shown.length} hardest classes`
    : "Each class";
  const whose = ranked.length > 1 ? ", for the best model" : "";
  const calibration = [{ colour: "var(--ink)", data: all.flatMap((one) => one.calibration) }];
  return { series, calibration, subject: `${which} against the rest${whose}` };
}

function legend(series: readonly CurveSeries[]): Html {
  const entries = series.map(({ name, colour, data }) => {
    const areas = `ROC ${data.rocAuc.toFixed(3)} · PR ${data.prAuc.toFixed(3)}`;
    return html`<li>${key(colour, name)}<small>${areas}</small></li>`;
  });
  return html`<ul class="legend">${entries}</ul>`;
}

/** The ROC, precision-recall and calibration curves. */
export function curvesSection(report: Report): Content {
  const twoClasses = report.result.classes.length === 2;
  const { series, calibration, subject } = (twoClasses ? lineForEachModel : lineForEachClass)(
    report,
  );
  if (series.length === 0) return undefined;
  const cards = [
    card("ROC", rocChart(series), "Nearer the top left is better. The dashed line is guessing."),
    card("Precision and recall", precisionRecallChart(series), "Nearer the top right is better."),
    card(
      twoClasses ? "Calibration" : "Calibration, all classes",
      calibrationChart(calibration),
      "On the dashed line, probabilities mean what they say. A dot pools rows of like probability.",
    ),
  ];
  return section(
    "curves",
    "Ranking and calibration",
    `${subject}, on ${firstRunRows(report)}. The figures are the areas under the curves.`,
    html`${legend(series)}<div class="thirds">${cards}</div>`,
  );
}
