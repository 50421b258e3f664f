import { basename, extname } from "node:path";
import { z } from "zod";
import { isMapping, type Spec } from "@perspec/dsl";
import type { Registry } from "@perspec/plugin";
import { consult, Diagnostics } from "../diagnostics.ts";
import type { Draft } from "../draft.ts";
import { checkOptions } from "../options/check_options.ts";
import { describeValue } from "../options/describe.ts";
import type { Call, PlannedLoop } from "../plan.ts";
import { resolveCall, resolveCalls, type Scope } from "./call.ts";
import { resolveSource } from "./data_source.ts";
import { resolvePipelines } from "./pipelines.ts";
import { DEFAULT_SHUFFLES, SETTINGS } from "./settings.ts";

/** The keys that are checked against the registry, and the one by which JSON names its schema. */
const SECTIONS = "data stages model models sweep evaluate metrics plugins $schema".split(" ");

function resolveData(data: unknown, scope: Scope): Pick<Draft, "data" | "rows"> {
  const { diagnostics } = scope;
  if (!Array.isArray(data)) return { data: resolveSource(data, ["data"], scope) };
  const odd = data.findIndex((row) => typeof row !== "object" || !row || Array.isArray(row));
  if (odd < 0) return { rows: data };
  diagnostics.refuse(["data", odd], {
    message: `A list under data holds rows, but data[${odd}] is ${describeValue(data[odd])}`,
    hint: "Give one path, which may be a folder of files, or rows as { column: value }.",
  });
  return {};
}

function resolveLoop(value: unknown, scope: Scope): PlannedLoop | undefined {
  const { name, at, plugin, options, usable, refused } = resolveCall(
    "loop",
    value,
    ["evaluate"],
    scope,
  );
  if (!plugin || !usable || refused.length > 0) return undefined;
  const opinion = consult(plugin, (context) => plugin.check(options, context));
  scope.diagnostics.hear(at, opinion);
  if (!opinion.answer || opinion.refusals.length > 0) return undefined;
  const { runs, testData: source, scoresTrainingRows = false } = opinion.answer;
  const loop = { name, options: opinion.answer.options ?? options, at, runs, scoresTrainingRows };
  if (!source) return loop;
  const testData = resolveSource({ ...source }, at, scope);
  return testData && { ...loop, testData };
}

function resolveMetrics(value: unknown, scope: Scope): Call[] {
  const calls = resolveCalls("metric", value, scope);
  if (calls.length === 0) {
    const hint = "Name one, or remove metrics to get accuracy.";
    scope.diagnostics.refuse(["metrics"], { message: "metrics must not be empty", hint });
  }
  for (const [i, { name, at, plugin }] of calls.entries()) {
    if (!plugin || calls.findIndex((call) => call.name === name) === i) continue;
    const message = `The metric ${name} is given twice`;
    scope.diagnostics.refuse(at, { message, hint: "Keep only one." });
  }
  return calls.map(({ name, options, at }) => ({ name, options, at }));
}

/** Checks the top-level keys and the plain settings. Returns the keys that are misspelt or wrong. */
function resolveSettings(experiment: Record<string, unknown>, diagnostics: Diagnostics) {
  const { spec } = diagnostics;
  const sections = Object.fromEntries(SECTIONS.map((key) => [key, z.unknown().optional()]));
  const own = Object.entries(experiment).map(([key, v]) => [key, SECTIONS.includes(key) ? 0 : v]);
  const site = { owner: "An experiment", spec, at: [] };
  const checked = checkOptions(SETTINGS.extend(sections), Object.fromEntries(own), site);
  for (const problem of checked.problems) diagnostics.refuse([], problem);
  const { name, label, importance } = checked.options as z.output<typeof SETTINGS>;
  const long = typeof label === "string" ? { column: label } : label;
  return {
    refused: checked.refused,
    name: name ?? (spec.file ? basename(spec.file, extname(spec.file)) : "experiment"),
    labelColumn: long.column,
    label: checked.refused.includes("label") ? undefined : long,
    importance: importance === true ? { shuffles: DEFAULT_SHUFFLES } : importance || undefined,
  };
}

function notAnExperiment({ value }: Spec, diagnostics: Diagnostics): void {
  diagnostics.refuse([], {
    message: value === null
      ? "The experiment is empty"
      : `An experiment is a mapping with data and model, but this is ${describeValue(value)}`,
    hint: "To write one for your data, run perspec init DATA --label COLUMN.",
    location: diagnostics.spec.locate([]),
  });
}

/** Checks all that needs no data. The user's mistakes are not thrown, but kept in `problems`. */
export function resolve(spec: Spec, registry: Registry): Draft {
  const diagnostics = new Diagnostics(spec);
  const scope = { registry, diagnostics };
  for (const problem of spec.problems) diagnostics.refuse([], problem);
  // A key with nothing after it counts as absent.
  const experiment = Object.fromEntries(
    Object.entries(isMapping(spec.value) ? spec.value : {}).map((
      [key, v],
    ) => [key, v ?? undefined]),
  );
  const { refused, ...settings } = resolveSettings(experiment, diagnostics);
  const finish = (parts: Partial<Draft>): Draft => ({
    ...settings,
    spec,
    locate: spec.locate,
    pipelines: [],
    swept: experiment.sweep !== undefined,
    metrics: [],
    ...parts,
    problems: diagnostics.problems,
    warnings: diagnostics.warnings,
  });
  if (!isMapping(spec.value)) {
    notAnExperiment(spec, diagnostics);
    return finish({});
  }
  if (experiment.data === undefined && !refused.includes("data")) {
    const problem = { message: "The experiment names no data", hint: "Add data: PATH." };
    diagnostics.refuse(["data"], problem);
  }
  return finish({
    ...experiment.data !== undefined && resolveData(experiment.data, scope),
    pipelines: resolvePipelines(scope, refused),
    loop: resolveLoop(experiment.evaluate ?? "holdout", scope),
    metrics: resolveMetrics(experiment.metrics ?? "accuracy", scope),
  });
}
