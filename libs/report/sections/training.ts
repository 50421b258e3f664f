import { counted } from "@perspec/diagnostics";
import { withPluginContext } from "@perspec/plugin";
import type { ModelResult } from "@perspec/statistics";
import { type LossChart, lossChart } from "../charts/loss.ts";
import { type Content, html } from "../html.ts";
import { findPipeline, type Report } from "../input.ts";
import { card, key, section, seriesColour } from "../pieces.ts";

const VALIDATION = "var(--ink)";

function collectHistories(
  { runs }: ModelResult,
  kind: "lossHistory" | "validationLossHistory",
): (readonly number[])[] {
  return runs.map((run) => run[kind] ?? []).filter((history) => history.length > 1);
}

function axisLabels(model: ModelResult, report: Report): Pick<LossChart, "xLabel" | "yLabel"> {
  const { name, options } = findPipeline(model, report).model;
  const plugin = report.registry.find("model", name);
  const axes = plugin && withPluginContext(plugin, undefined, () => plugin.lossAxes?.(options));
  return { xLabel: axes?.step ?? "Iteration", yLabel: axes?.loss ?? "Loss" };
}

function describeStops({ runs }: ModelResult): string | false {
  const stops = runs.flatMap((run) => run.stop ?? []);
  const tally = [...new Set(stops)]
    .map((stop) => `${stop} in ${counted(stops.filter((one) => one === stop).length, "run")}`);
  return tally.length > 0 && `How it ended: ${tally.join(", ")}.`;
}

/** The loss curves of the top models. */
export function trainingSection(report: Report): Content {
  const drawn = report.topModels.filter((model) =>
    collectHistories(model, "lossHistory").length > 0
  );
  if (drawn.length === 0) return undefined;
  const cards = drawn.map((model) => {
    const colour = seriesColour(report.topModels.indexOf(model));
    const validation = collectHistories(model, "validationLossHistory");
    const series = [
      { runs: collectHistories(model, "lossHistory"), colour },
      { runs: validation, colour: VALIDATION },
    ];
    const labels = axisLabels(model, report);
    const title = [key(colour, model.name), validation.length > 0 && key(VALIDATION, "validation")];
    return card(title, lossChart({ series, ...labels }, drawn.length === 1), describeStops(model));
  });
  const lede = [
    "The loss on the training rows.",
    report.plan.loop.runs > 1 && " Each faint line is a run, and the bold one is their median.",
    report.topModels.length < report.ranked.length && ` These are the best ${drawn.length} models.`,
  ];
  const body = drawn.length > 1 ? html`<div class="thirds">${cards}</div>` : cards;
  return section("training", "Training", lede, body);
}
