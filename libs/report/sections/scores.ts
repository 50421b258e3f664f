import { formatFigure, formatInterval, type Summary } from "@perspec/evaluation";
import { counted } from "@perspec/plugin";
import { type Content, type Html, html } from "../html.ts";
import type { Report } from "../input.ts";
import { key, modelColour, section } from "../pieces.ts";

const MOST_SENTENCES = 9;

function score(metric: string, { mean, ci95, undefinedRuns }: Summary): Html {
  const leftOut = undefinedRuns ? `undefined in ${counted(undefinedRuns, "run")}` : undefined;
  const details = [ci95 && formatInterval(ci95), leftOut].filter(Boolean);
  return html`<td data-metric="${metric}">
    ${formatFigure(mean)}${details.map((detail) => html`<small>${detail!}</small>`)}
  </td>`;
}

function scoreTable(report: Report): Html {
  const { metrics, baseline } = report.result;
  const row = (title: Content, summary: Readonly<Record<string, Summary>>): Html =>
    html`<tr>
      <th scope="row">${title}</th>
      ${metrics.map(({ name }) => score(name, summary[name]))}
    </tr>`;
  const models = report.ranked
    .map(({ name, summary }, rank) => row(key(modelColour(rank, report), name), summary));
  return html`
    <table class="figures scores ${metrics.length > 5 && "crowded"}">
      <thead>
        <tr><th>Model</th>${metrics.map(({ name }) => html`<th>${name}</th>`)}</tr>
      </thead>
      <tbody>${models}${row(key("var(--muted)", "Baseline"), baseline.summary)}</tbody>
    </table>
  `;
}

/** Every metric for every model, and what the tests make of the differences. */
export function scoresSection(report: Report): Html {
  const { result, ranked, plan } = report;
  const others = ranked.slice(1).map((model) => model.versusBaseline);
  const findings = [ranked[0].versusBaseline, ...result.comparisons, ...others];
  const unsaid = findings.length - MOST_SENTENCES;
  const lede = plan.loop.runs > 1 &&
    "Means with their 95% intervals. Differences are judged split by split, with a corrected t-test.";
  const body = html`<div class="card">
    ${scoreTable(report)}
    <ul class="findings">
      ${
    findings.slice(0, MOST_SENTENCES)
      .map(({ outcome, sentence }) => html`<li class="${outcome}">${sentence}</li>`)
  }
    </ul>
    ${unsaid > 0 && html`<p class="note">result.json has ${counted(unsaid, "more test")}.</p>`}
  </div>`;
  return section("scores", ranked.length > 1 ? "Models compared" : "Scores", lede, body);
}
