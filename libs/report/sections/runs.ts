import { type BaselineResult, formatFigure, type Interval } from "@perspec/evaluation";
import { strip, stripAxis, type StripScale } from "../charts/strip.ts";
import { type Content, html } from "../html.ts";
import type { Report } from "../input.ts";
import { key, modelColour, section } from "../pieces.ts";

const MOST_STRIPS = 16;

type Contender = Pick<BaselineResult, "runs" | "summary">;

function paddedExtent(values: readonly number[]): Interval {
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  const padding = (high - low) * 0.04 || 0.01;
  return [low - padding, high + padding];
}

/** Every run's score, model by model, beside the baseline's. */
export function runsSection(report: Report): Content {
  const { result: { baseline }, metric: { name: metric, better }, ranked, plan } = report;
  const shown = ranked.slice(0, MOST_STRIPS);
  const scoresOf = ({ runs }: Contender): number[] =>
    runs.flatMap((run) => run.metrics[metric] ?? []);
  const extremes = [...shown, baseline]
    .flatMap((one) => [...scoresOf(one), ...one.summary[metric].ci95 ?? []]);
  if (extremes.length === 0) return undefined;

  const several = plan.loop.runs > 1;
  const scale: StripScale = {
    domain: paddedExtent(extremes),
    baseline: baseline.summary[metric].mean,
    height: !several ? 18 : shown.length > 2 || plan.loop.runs <= 10 ? 44 : 64,
  };
  const row = (name: string, one: Contender, colour: string): Content =>
    html`<div class="strip">
      <p>${key(colour, name)}<b>${formatFigure(one.summary[metric].mean)}</b></p>
      ${strip(scoresOf(one), one.summary[metric], colour, scale)}
    </div>`;
  const lede = [
    several
      ? "Each small dot is a run. The bar below is the 95% interval of the mean, widened " +
        "because the runs share training rows."
      : "There is one run, so there is no telling how far the score would move with other rows.",
    shown.length < ranked.length && ` These are the best ${shown.length} of ${ranked.length}.`,
  ];
  const chart = html`<figure class="card">
    ${shown.map((model, rank) => row(model.name, model, modelColour(rank, report)))}
    ${row("Baseline", baseline, "var(--muted)")}
    ${stripAxis(`${metric} (${better} is better)`, scale)}
  </figure>`;
  return section("runs", "Runs", lede, chart);
}
