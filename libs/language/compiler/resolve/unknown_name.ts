import { nearest, type Problem, quoted, suggestName } from "@perspec/diagnostics";
import type { Plugin, PluginKind, Registry } from "@perspec/plugin";

/** The key of an experiment under which each kind is called. */
const SECTION_OF = { stage: "stages", model: "model", loop: "evaluate", metric: "metrics" };

export type CalledKind = keyof typeof SECTION_OF & PluginKind;

/** The plugin that goes by a longer or shorter name elsewhere, such as StringIndexer or AUC. */
function byOtherName(name: string, plugins: readonly Plugin[]): Plugin | undefined {
  const typed = name.toLowerCase().replace(/[^a-z\d]/g, "");
  if (typed.length < 3) return undefined;
  const longestFirst = plugins.toSorted((a, b) => b.name.length - a.name.length);
  return plugins.find((plugin) => plugin.description?.includes(`Spark's ${name}`)) ??
    longestFirst.find((plugin) => typed.includes(plugin.name.toLowerCase())) ??
    plugins.find((plugin) => plugin.name.toLowerCase().includes(typed));
}

/** The problem with an unknown name. If it is only misspelt, `meant` is the right name. */
export function unknownName(
  kind: CalledKind,
  name: string,
  value: unknown,
  registry: Registry,
): Problem & { readonly meant?: string } {
  const error = {
    code: "unknown-plugin",
    data: { kind, name },
    message: `There is no ${kind} ${quoted(name)}`,
  };
  if (typeof value === "string" && registry.find(kind, value)) {
    return { ...error, hint: `Write the ${kind}'s name as the key: ${value}: { options }.` };
  }
  const other = (Object.keys(SECTION_OF) as CalledKind[]).find((one) => registry.find(one, name));
  if (other) {
    return { ...error, hint: `${name} is a ${other}, which goes under ${SECTION_OF[other]}.` };
  }
  const plugins: Plugin[] = registry.all(kind);
  const names = plugins.map((plugin) => plugin.name);
  const near = nearest(name, names);
  const likely = byOtherName(name, plugins)?.name ?? near;
  return {
    ...error,
    hint: suggestName(likely ?? name, names),
    meant: likely === near ? near : undefined,
  };
}

/** The problem with a second key where one call is wanted. */
export function surplusKey(
  kind: CalledKind,
  name: string,
  key: string,
  registry: Registry,
): Problem {
  if (!registry.find(kind, key)) {
    return {
      code: "misplaced-option",
      data: { name, key },
      message: `${quoted(key)} stands beside ${name}, but options go within it`,
      hint: `Indent it further, or write ${name}: { ${key}: ... }.`,
    };
  }
  const hints: Partial<Record<CalledKind, string>> = {
    model: "Keep one, or compare them under models.",
    loop: "Keep one.",
  };
  return {
    code: "several-calls",
    data: { name, key },
    message: `One ${kind} is wanted here, but both ${name} and ${key} are given`,
    hint: hints[kind] ?? `Start each ${kind} with a dash of its own.`,
  };
}
