import {
  type BaselineResult,
  formatFigure,
  type Interval,
  metricTitle,
  type ModelResult,
} from "@perspec/statistics";
import { MAX_DOTS, strip, stripAxis, type StripScale } from "../charts/strip.ts";
import { type Content, type Html, html } from "../html.ts";
import type { Report } from "../input.ts";
import { key, section, seriesColour } from "../pieces.ts";

const MAX_STRIPS = 16;
/** A baseline this many times the models' own span away would squeeze them into a corner. */
const FAR = 1.5;

type Contender = Pick<BaselineResult, "runs" | "summary">;

function scoresOf({ runs, summary }: Contender, metric: string): number[] {
  // A figure is pooled where that of a single run would mislead.
  return summary[metric].pooled ? [] : runs.flatMap((run) => run.metrics[metric] ?? []);
}

function extentOf(contenders: readonly Contender[], metric: string): Interval {
  const values = contenders
    .flatMap((one) => {
      const { mean, ci95 } = one.summary[metric];
      return [...scoresOf(one, metric), ...ci95 ?? [], ...mean === null ? [] : [mean]];
    });
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  const padding = (high - low) * 0.04 || 0.01;
  return [low - padding, high + padding];
}

/** Its `baseline` is null where that lies too far off to be drawn. */
function scaleOf(shown: readonly Contender[], { result, metric, plan }: Report): StripScale {
  const { runs } = plan.loop;
  const height = runs === 1 ? 30 : shown.length > 2 || runs <= 10 ? 50 : 76;
  const [low, high] = extentOf(shown, metric.name);
  const { mean } = result.baseline.summary[metric.name];
  const isFar = mean !== null && Math.max(low - mean, mean - high) > FAR * (high - low);
  if (isFar && shown.length > 1 && runs > 1) return { domain: [low, high], baseline: null, height };
  return { domain: extentOf([...shown, result.baseline], metric.name), baseline: mean, height };
}

function row(name: Content, chart: Content, score: Content): Html {
  return html`<div class="strip"><p>${name}</p><div class="track">${chart}</div><b>${score}</b></div>`;
}

function chartOf(shown: readonly ModelResult[], report: Report): Html {
  const { result: { baseline }, metric: { name: metric, better } } = report;
  const scale = scaleOf(shown, report);
  function contender(name: string, one: Contender, colour: string): Html {
    const summary = one.summary[metric];
    const { mean } = summary;
    const chart = one === baseline && mean !== null && scale.baseline === null
      ? html`<small>Far off this scale, to the ${mean < scale.domain[0] ? "left" : "right"}</small>`
      : strip(scoresOf(one, metric), summary, colour, scale);
    return row(key(colour, name), chart, formatFigure(mean));
  }
  return html`<figure class="card">
    ${shown.map((model, rank) => contender(model.name, model, seriesColour(rank)))}
    ${contender("Baseline", baseline, "var(--muted)")}
    ${
    row(
      undefined,
      stripAxis(`${metricTitle(report.metric)} (${better} is better)`, scale),
      undefined,
    )
  }
  </figure>`;
}

/** Every run's score, model by model, beside the baseline's. */
export function runsSection(report: Report): Content {
  const { ranked, metric, plan } = report;
  const { mean, ci95, pooled } = ranked[0].summary[metric.name];
  if (mean === null) return undefined;
  const shown = ranked.slice(0, MAX_STRIPS);
  const lede = [
    plan.loop.runs === 1
      ? "There is one run, so there is no telling how far the score would move with other rows."
      : pooled
      ? "The test rows of all runs are scored together."
      : "Each small dot is a run.",
    ci95 !== null &&
    " The bar is the 95% interval of the mean, widened because the runs share training rows.",
    plan.loop.runs > MAX_DOTS && !pooled && ` ${MAX_DOTS} runs are drawn, evenly spread by rank.`,
    shown.length < ranked.length && ` These are the best ${shown.length} of ${ranked.length}.`,
  ];
  return section("runs", "Runs", lede, chartOf(shown, report));
}
