import { grouped, type Problem, quoted, suggestName, UserError } from "@perspec/diagnostics";
import { type Node, type Spec, withSetting } from "@perspec/dsl";
import type { Diagnostics } from "../diagnostics.ts";

const MAX_COMBINATIONS = 1000;
const LONGEST_VALUE_NAME = 32;

/** One key of `sweep`: a path, and the values to try there. */
export interface Axis {
  readonly path: string;
  /** The end of the path, as much as tells it from the others. */
  readonly name: string;
  readonly values: readonly Node[];
  /** The entry of `models` that it reaches into, if it does. */
  readonly model?: string;
}

/** The experiment with one combination of values in place. */
export interface Variant {
  readonly spec: Spec;
  /** Such as `k=2 layers=[auto,5,auto]`. */
  readonly title: string;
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

function flawOf(path: string, node: Node, models?: readonly string[]): Problem | undefined {
  const [root, entry = ""] = path.split(/[.[]/);
  const roots = [models ? "models" : "model", "stages"];
  if (!roots.includes(root)) {
    return {
      message: `A sweep can vary ${roots.join(" and ")}, but not ${quoted(root)}`,
      hint: `Start the path with ${models ? "models.NAME" : "model"} or stages.`,
    };
  }
  if (root === "models" && modelOf(path, models) === undefined) {
    return { message: `models has no entry ${quoted(entry)}`, hint: suggestName(entry, models!) };
  }
  if (node.kind === "list" && node.items.length > 0) return undefined;
  return {
    message: `The sweep needs a list of values for ${path}`,
    hint: "Write the whole path as one key, as in model.mlp.maxIter: [50, 100].",
  };
}

function modelOf(path: string, models: readonly string[] = []): string | undefined {
  return models.findLast((key) => `${path}.`.startsWith(`models.${key}.`));
}

function withoutRepeats(path: string, values: readonly Node[], diagnostics: Diagnostics): Node[] {
  const seen = new Set<string>();
  return values.filter((value, i) => {
    const text = brief(value);
    if (!seen.has(text)) return seen.add(text);
    const problem = {
      message: `The sweep has this value for ${path} twice`,
      hint: "Keep only one.",
    };
    return diagnostics.refuse(["sweep", path, i], problem);
  });
}

/** The sound keys of `sweep`. */
export function axesOf(diagnostics: Diagnostics): Axis[] {
  const { root } = diagnostics.spec;
  const [sweep, models] = ["sweep", "models"]
    .map((key) => root.kind === "mapping" ? root.entries.get(key) : undefined);
  if (!sweep || (sweep.kind === "leaf" && sweep.value === null)) return [];
  if (sweep.kind !== "mapping" || sweep.entries.size === 0) {
    diagnostics.refuse(["sweep"], {
      message: "sweep must map paths to lists of values",
      hint: "Write sweep: { model.mlp.maxIter: [50, 100] }.",
    });
    return [];
  }
  const keys = models?.kind === "mapping" ? [...models.entries.keys()] : undefined;
  const axes = [...sweep.entries].flatMap(([path, node]): Axis[] => {
    const flaw = flawOf(path, node, keys);
    if (flaw) diagnostics.refuseKey(["sweep", path], flaw);
    if (flaw || node.kind !== "list") return [];
    const model = modelOf(path, keys);
    const rivals = [...sweep.entries.keys()]
      .filter((other) => !model || [model, undefined].includes(modelOf(other, keys)));
    const values = withoutRepeats(path, node.items, diagnostics);
    return [{ path, name: shortName(path, rivals), values, model }];
  });
  const combinations = Math.max(
    ...(keys ?? [undefined]).map((key) =>
      concerning(axes, key).reduce((count, { values }) => count * values.length, 1)
    ),
  );
  if (combinations <= MAX_COMBINATIONS) return axes;
  diagnostics.refuseKey(["sweep"], {
    message: `The sweep has ${grouped(combinations)} combinations, but may have ${
      grouped(MAX_COMBINATIONS)
    }`,
    hint: "Try fewer values at a time.",
  });
  return [];
}

function concerning(axes: readonly Axis[], model: string | undefined): Axis[] {
  return axes.filter((axis) => axis.model === undefined || axis.model === model);
}

function along({ path, name, values }: Axis, base: Variant, diagnostics: Diagnostics): Variant[] {
  const spot = () => diagnostics.spec.locate(["sweep", path], "key");
  const isBrief = values.every((node) => brief(node).length <= LONGEST_VALUE_NAME);
  try {
    return values.map((node, i) => ({
      spec: withSetting(base.spec, { path, node, spot }),
      title: `${base.title} ${name}=${isBrief ? brief(node) : `#${i + 1}`}`.trimStart(),
      stagesKey: path.startsWith("stages") ? `${base.stagesKey} ${i}` : base.stagesKey,
    }));
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    for (const problem of error.problems) diagnostics.refuse([], problem);
    return [base];
  }
}

/** Every combination for one model. The last key varies fastest. */
export function variantsOf(
  axes: readonly Axis[],
  model: string | undefined,
  diagnostics: Diagnostics,
): Variant[] {
  return concerning(axes, model).reduce(
    (variants, axis) => variants.flatMap((base) => along(axis, base, diagnostics)),
    [{ spec: diagnostics.spec, title: "", stagesKey: "" }],
  );
}
