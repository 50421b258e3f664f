/** The grids of `sweep` and `tune`: paths into the experiment, and values to try there. */
import {
  grouped,
  type OptionPath,
  type Problem,
  quoted,
  suggestName,
  UserError,
} from "@perspec/diagnostics";
import { findChild, type Node, type Spec, toValue, withSetting } from "@perspec/dsl";
import { seededRandom } from "@perspec/random";
import type { Diagnostics } from "../diagnostics.ts";

const MAX_COMBINATIONS = 1000;
const MAX_VALUE_NAME_LENGTH = 32;

/** One key of a grid: a path, and the values to try there. */
interface Axis {
  readonly path: string;
  /** The shortest suffix of the path that no other key has. */
  readonly name: string;
  readonly values: readonly Node[];
  /** The entry of `models` that it reaches into, if it does. */
  readonly model?: string;
}

export interface Grid {
  /** Where it is written: `sweep` or `tune.grid`. */
  readonly at: OptionPath;
  readonly axes: readonly Axis[];
  /** Set if only a sample of the combinations is tried. */
  readonly sample?: { readonly trials: number; readonly seed: number };
}

/** The experiment with one combination of values filled in. */
export interface Variant {
  readonly spec: Spec;
  /** Such as `k=2 layers=[auto,5,auto]`. */
  readonly title: string;
  /** By path. */
  readonly values: Readonly<Record<string, unknown>>;
  /** The same for variants whose stages are the same. */
  readonly stagesKey: string;
}

function brief(node: Node): string {
  if (node.kind === "leaf") return String(node.value);
  if (node.kind === "list") return `[${node.items.map(brief).join(",")}]`;
  return `{${[...node.entries].map(([key, entry]) => `${key}:${brief(entry)}`).join(",")}}`;
}

function shortName(path: string, paths: readonly string[]): string {
  const steps = path.split(".");
  for (let length = 1; length < steps.length; length++) {
    const name = steps.slice(-length).join(".");
    const isShared = paths.some((other) => other !== path && `.${other}`.endsWith(`.${name}`));
    if (!isShared && !/^\d+(\.|$)/.test(name)) return name;
  }
  return path;
}

function axisError(
  owner: string,
  path: string,
  node: Node,
  models?: readonly string[],
): Problem | undefined {
  const error = (message: string, hint: string): Problem => ({
    code: "invalid-grid",
    data: { path },
    message,
    hint,
  });
  const [root, entry = ""] = path.split(/[.[]/);
  const roots = [models ? "models" : "model", "stages"];
  if (!roots.includes(root)) {
    return error(
      `${owner} can vary ${roots.join(" and ")}, but not ${quoted(root)}`,
      `Start the path with ${models ? "models.NAME" : "model"} or stages.`,
    );
  }
  if (root === "models" && targetModel(path, models) === undefined) {
    return error(`models has no entry ${quoted(entry)}`, suggestName(entry, models!));
  }
  if (node.kind === "list" && node.items.length > 0) return undefined;
  return error(
    `${owner} needs a list of values for ${path}`,
    "Write the whole path as one key, as in model.mlp.maxIter: [50, 100].",
  );
}

function targetModel(path: string, models: readonly string[] = []): string | undefined {
  return models.findLast((key) => `${path}.`.startsWith(`models.${key}.`));
}

function withoutRepeats(at: OptionPath, values: readonly Node[], diagnostics: Diagnostics): Node[] {
  const seen = new Set<string>();
  return values.filter((value, i) => {
    const text = brief(value);
    if (!seen.has(text)) return seen.add(text);
    return diagnostics.error([...at, i], {
      code: "repeated-value",
      data: { value: text },
      message: `${at[0]} has this value for ${at.at(-1)} twice`,
      hint: "Keep only one.",
    });
  });
}

function axesFor(axes: readonly Axis[], model: string | undefined): Axis[] {
  return axes.filter((axis) => axis.model === undefined || axis.model === model);
}

function countCombinations(axes: readonly Axis[]): number {
  return axes.reduce((count, { values }) => count * values.length, 1);
}

/** The grid at a path, without the keys that have errors. One that is absent has no axes. */
export function gridAt(at: OptionPath, diagnostics: Diagnostics, sample?: Grid["sample"]): Grid {
  const { root } = diagnostics.spec;
  const owner = at.join(".");
  const node = at.reduce<Node | undefined>(findChild, root);
  const none = { at, axes: [] };
  if (!node || (node.kind === "leaf" && node.value === null)) return none;
  if (node.kind !== "mapping" || node.entries.size === 0) {
    diagnostics.error(at, {
      code: "invalid-grid",
      message: `${owner} must map paths to lists of values`,
      hint: `Write ${at.at(-1)}: { model.mlp.maxIter: [50, 100] }.`,
    });
    return none;
  }
  const models = findChild(root, "models");
  const keys = models?.kind === "mapping" ? [...models.entries.keys()] : undefined;
  const axes = [...node.entries].flatMap(([path, list]): Axis[] => {
    const problem = axisError(owner, path, list, keys);
    if (problem) diagnostics.errorAtKey([...at, path], problem);
    if (problem || list.kind !== "list") return [];
    const model = targetModel(path, keys);
    const others = [...node.entries.keys()]
      .filter((other) => !model || [model, undefined].includes(targetModel(other, keys)));
    const values = withoutRepeats([...at, path], list.items, diagnostics);
    return [{ path, name: shortName(path, others), values, model }];
  });
  const combinations = Math.max(
    ...(keys ?? [undefined]).map((key) => countCombinations(axesFor(axes, key))),
  );
  if (sample || combinations <= MAX_COMBINATIONS) return { at, axes, sample };
  diagnostics.errorAtKey(at, {
    code: "grid-too-large",
    data: { combinations, limit: MAX_COMBINATIONS },
    message: `${owner} has ${grouped(combinations)} combinations, but may have ${
      grouped(MAX_COMBINATIONS)
    }`,
    hint: at[0] === "tune" ? "Try fewer values, or set trials." : "Try fewer values at a time.",
  });
  return none;
}

/** The numbers of the combinations to try, ascending. */
function chosenCombinations(size: number, sample: Grid["sample"]): number[] {
  if (!sample || sample.trials >= size) return Array.from({ length: size }, (_, i) => i);
  const random = seededRandom(sample.seed, "trials");
  const chosen = new Set<number>();
  while (chosen.size < sample.trials) chosen.add(Math.floor(random() * size));
  return [...chosen].sort((a, b) => a - b);
}

function withValue(
  base: Variant,
  { path, name, values }: Axis,
  index: number,
  at: OptionPath,
): Variant {
  const node = values[index];
  const isBrief = values.every((value) => brief(value).length <= MAX_VALUE_NAME_LENGTH);
  const locate = () => base.spec.locate([...at, path], "key");
  return {
    spec: withSetting(base.spec, { path, node, locate }),
    title: `${base.title} ${name}=${isBrief ? brief(node) : `#${index + 1}`}`.trimStart(),
    values: { ...base.values, [path]: toValue(node) },
    stagesKey: path.startsWith("stages") ? `${base.stagesKey} ${index}` : base.stagesKey,
  };
}

/** The combinations for one model, each filled into `base`. The last key varies fastest. */
export function expandGrid(
  { at, axes: all, sample }: Grid,
  model: string | undefined,
  { spec, stagesKey }: Pick<Variant, "spec" | "stagesKey">,
  diagnostics: Diagnostics,
): Variant[] {
  const axes = axesFor(all, model);
  const base: Variant = { spec, stagesKey, title: "", values: {} };
  try {
    return chosenCombinations(countCombinations(axes), sample).map((combination) =>
      axes.reduce((variant, axis, i) => {
        const index = Math.floor(combination / countCombinations(axes.slice(i + 1))) %
          axis.values.length;
        return withValue(variant, axis, index, at);
      }, base)
    );
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    for (const problem of error.problems) diagnostics.error([], problem);
    return [base];
  }
}
