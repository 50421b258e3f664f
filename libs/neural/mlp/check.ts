import type { CheckContext, ModelInput, ModelOutline } from "@perspec/plugin";
import type { MlpOptions } from "./options.ts";
import { layerSizes, validateSettings } from "./validate.ts";
import { effectiveOptions, type Settings, settingsOf, unusedOptionReason } from "./settings.ts";
import { weightCount } from "./state.ts";

/** The line search makes L-BFGS go through the rows about this often in an iteration. */
const PASSES_PER_ITERATION = 1.5;

/** A pass multiplies by each weight three times: forward, backward and for its gradient. */
function workOf(settings: Settings, layers: readonly number[], rows: number): number {
  const { solver, epochs, maxIter, ensemble } = settings;
  const passes = { adam: epochs, gd: maxIter, lbfgs: maxIter * PASSES_PER_ITERATION }[solver];
  return 3 * weightCount(layers) * rows * passes * ensemble;
}

/** Checks the options against the features and classes, and spells out what they come to. */
export function checkMlp(
  { features, classes, rows }: ModelInput,
  options: MlpOptions,
  context: CheckContext,
): ModelOutline<MlpOptions> {
  const settings = settingsOf(options, { rows, width: features.width, classCount: classes.length });
  const ends = { width: features.width, shares: features.shares, classes };
  for (const problem of validateSettings(settings, ends)) context.error(problem);
  for (const name of Object.keys(options) as (keyof MlpOptions)[]) {
    const why = options[name] !== undefined && unusedOptionReason(name, settings);
    if (!why) continue;
    context.warn({ code: "no-effect", message: `${name} has no effect ${why}`, option: [name] });
  }
  const layers = layerSizes(settings, ends);
  return {
    options: effectiveOptions(settings),
    layers,
    work: rows && workOf(settings, layers.map((size) => size ?? 1), rows),
  };
}
