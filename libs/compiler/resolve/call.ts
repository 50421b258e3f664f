import { isMapping } from "@perspec/dsl";
import {
  messageOf,
  nearest,
  type OptionPath,
  type Plugin,
  type PluginKind,
  type PluginOf,
  type Problem,
  quoted,
  type Registry,
  suggestName,
} from "@perspec/plugin";
import type { Diagnostics } from "../diagnostics.ts";
import type { DraftCall } from "../draft.ts";
import { checkOptions } from "../options/check_options.ts";
import { describeValue } from "../options/describe.ts";
import { optionsOf, soleRequiredOption } from "../options/host_options.ts";

export interface Scope {
  readonly registry: Registry;
  readonly diagnostics: Diagnostics;
}

const KINDS: Partial<Record<PluginKind, string>> = {
  stage: "stages",
  model: "model",
  loop: "evaluate",
  metric: "metrics",
};

/** The plugin whose description speaks of a name such as StringIndexer, as Spark's users know it. */
function bySparkName(name: string, plugins: readonly Plugin[]): string | undefined {
  if (!/^[A-Za-z]+[A-Z][A-Za-z]+$|^[A-Z][a-z]+$/.test(name)) return undefined;
  const pattern = new RegExp(`Spark('s)? \`?${name}\\b`, "i");
  return plugins.find(({ description }) => pattern.test(description))?.name;
}

/** Refuses an unknown name, and returns the plugin that was most likely meant. */
function guess<Kind extends PluginKind>(
  kind: Kind,
  name: string,
  at: OptionPath,
  { registry, diagnostics }: Scope,
): PluginOf<Kind> | undefined {
  const plugins: Plugin[] = registry.all(kind);
  const names = plugins.map((plugin) => plugin.name);
  const other = (Object.keys(KINDS) as PluginKind[]).find((one) => registry.find(one, name));
  const known = bySparkName(name, plugins);
  const hint = other
    ? `${name} is a ${other}, which goes under ${KINDS[other]}.`
    : suggestName(known ?? name, names);
  const problem = { message: `There is no ${kind} ${quoted(name)}`, hint };
  diagnostics[typeof at.at(-1) === "string" && at.at(-1) === name ? "refuseKey" : "refuse"](
    at,
    problem,
  );
  const near = other || known ? undefined : nearest(name, names);
  return near === undefined ? undefined : registry.find(kind, near);
}

function surplusKey(kind: PluginKind, name: string, key: string, registry: Registry): Problem {
  if (!registry.find(kind, key)) {
    return {
      message: `${quoted(key)} stands beside ${name}, but options go within it`,
      hint: `Indent it further, or write ${name}: { ${key}: ... }.`,
    };
  }
  const hints: Partial<Record<PluginKind, string>> = {
    model: "Keep one, or compare them under models.",
    loop: "Keep one.",
  };
  return {
    message: `One ${kind} is wanted here, but both ${name} and ${key} are given`,
    hint: hints[kind] ?? `Start each ${kind} with a dash of its own.`,
  };
}

/** The options of `name: { options }`, and of the short forms `name` and `name: value`. */
function longForm(plugin: Plugin, body: unknown): Record<string, unknown> | undefined {
  if (body === null || body === undefined) return {};
  if (isMapping(body)) return body;
  const sole = soleRequiredOption(plugin.options);
  return sole === undefined ? undefined : { [sole]: body };
}

function checkCall<P extends Plugin>(
  plugin: P,
  body: unknown,
  at: OptionPath,
  diagnostics: Diagnostics,
): Omit<DraftCall<P>, "name" | "at"> {
  const unusable = { plugin, options: {}, refused: [], usable: false };
  const input = longForm(plugin, body);
  if (!input) {
    diagnostics.refuse(at, {
      message: `The options of ${plugin.name} must be a mapping, but are ${describeValue(body)}`,
      hint: `Write ${plugin.name}: { ${Object.keys(plugin.options.shape)[0] ?? "option"}: ... }.`,
    });
    return unusable;
  }
  try {
    const site = { owner: plugin.name, spec: diagnostics.spec, at };
    const { given, options, refused, problems } = checkOptions(optionsOf(plugin), input, site);
    for (const problem of problems) {
      const isIdle = problem.option?.[0] === "fitOn" && plugin.kind === "stage" && !plugin.fit;
      const hint = isIdle ? "Remove it: this stage learns nothing." : problem.hint;
      diagnostics.refuse(at, { ...problem, hint });
    }
    return { plugin, options: options ?? given, refused, usable: options !== undefined };
  } catch (thrown) {
    const who = `${plugin.kind} ${quoted(plugin.name)}`;
    diagnostics.refuse(at, { message: `The options of the ${who} failed: ${messageOf(thrown)}` });
    return unusable;
  }
}

/** Reads `name` or `name: { options }`: the one rule for stages, models, loops and metrics. */
export function resolveCall<Kind extends PluginKind>(
  kind: Kind,
  value: unknown,
  where: OptionPath,
  scope: Scope,
): DraftCall<PluginOf<Kind>> {
  const { registry, diagnostics } = scope;
  const keys = typeof value === "string" ? [value] : isMapping(value) ? Object.keys(value) : [];
  const name = keys.find((key) => registry.find(kind, key)) ?? keys[0];
  if (name === undefined) {
    const found = isMapping(value) ? "empty" : describeValue(value);
    diagnostics.refuse(where, {
      message: `A ${kind} is wanted here, but this is ${found}`,
      hint: `Write name or name: { options }. ${
        suggestName("", registry.all(kind).map((plugin: Plugin) => plugin.name))
      }`,
    });
    return { name: kind, at: where, options: {}, refused: [], usable: false };
  }
  const at = [...where, name];
  const body = isMapping(value) ? value[name] : undefined;
  const plugin = registry.find(kind, name) ??
    guess(kind, name, isMapping(value) ? at : where, scope);
  if (!plugin) {
    return { name, at, options: isMapping(body) ? body : {}, refused: [], usable: false };
  }
  const surplus = keys.filter((key) => key !== name);
  for (const key of surplus) {
    diagnostics.refuseKey([...where, key], surplusKey(kind, name, key, registry));
  }
  // Options that slipped out of their plugin are not missed as well.
  if (surplus.some((key) => !registry.find(kind, key))) {
    return {
      name,
      at,
      plugin,
      options: isMapping(body) ? body : {},
      refused: surplus,
      usable: false,
    };
  }
  return { name, at, ...checkCall(plugin, body, at, diagnostics) };
}

/** Reads a list of calls. One call alone need not be in a list. */
export function resolveCalls<Kind extends "stage" | "metric">(
  kind: Kind,
  value: unknown,
  scope: Scope,
): DraftCall<PluginOf<Kind>>[] {
  const at = [KINDS[kind]!];
  if (value === undefined || value === null) return [];
  if (!Array.isArray(value)) return [resolveCall(kind, value, at, scope)];
  return value.map((item, i) => resolveCall(kind, item, [...at, i], scope));
}
