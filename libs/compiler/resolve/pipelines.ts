import type { OptionPath } from "@perspec/diagnostics";
import { isMapping, type Spec } from "@perspec/dsl";
import type { Model } from "@perspec/plugin";
import { type DraftPipeline, unreadCall } from "../draft.ts";
import { describeValue } from "../options/describe.ts";
import { resolveCall, resolveCalls, type Scope } from "./call.ts";
import { axesOf, type Axis, variantsOf } from "./sweep.ts";

/** A model as the experiment lists it, before `sweep` multiplies it. */
interface Entry {
  /** Its key under `models`. */
  readonly key?: string;
  readonly at: OptionPath;
}

function valueAt(spec: Spec, path: OptionPath): unknown {
  return path.reduce((value, step) => isMapping(value) ? value[step] : undefined, spec.value);
}

function entriesOf({ diagnostics }: Scope, axes: Axis[], refused: readonly string[]): Entry[] {
  const { spec } = diagnostics;
  const [model, models] = ["model", "models"].map((key) => valueAt(spec, [key]) ?? undefined);
  if (models === undefined) {
    if (model !== undefined || axes.some(({ path }) => /^model\b/.test(path))) {
      return [{ at: ["model"] }];
    }
    if (refused.includes("model") || refused.includes("models")) return [];
    diagnostics.refuse(["model"], {
      message: "The experiment names no model",
      hint: "Add one, such as model: { mlp: { layers: [auto, 16, auto] } }.",
    });
    return [];
  }
  if (model !== undefined) {
    diagnostics.refuseKey(["models"], {
      message: "Both model and models are given",
      hint: "Move the model under models, and give it a name.",
    });
  }
  // The tree has the keys in the order written, where an object would put numbers first.
  const node = spec.root.kind === "mapping" ? spec.root.entries.get("models") : undefined;
  const keys = node?.kind === "mapping" ? [...node.entries.keys()] : [];
  if (keys.length === 0) {
    const found = isMapping(models) ? "empty" : describeValue(models);
    diagnostics.refuse(["models"], {
      message: `models must map names to models, but is ${found}`,
      hint: "Write models: { small: { mlp: { layers: [auto, 5, auto] } }, linear: perceptron }.",
    });
  }
  return keys.map((key) => ({ key, at: ["models", key] }));
}

/** One pipeline for each model and each combination of the sweep's values that concern it. */
export function resolvePipelines(scope: Scope, refused: readonly string[]): DraftPipeline[] {
  const { registry, diagnostics } = scope;
  const axes = axesOf(diagnostics);
  const stageLists = new Map<string, DraftPipeline["stages"]>();

  function stagesOf(key: string, within: Scope): DraftPipeline["stages"] {
    // What a misspelt `stages` would have done is unknown, like the work of an unknown stage.
    if (refused.includes("stages")) return [unreadCall("stages", ["stages"])];
    const value = valueAt(within.diagnostics.spec, ["stages"]);
    if (!stageLists.has(key)) stageLists.set(key, resolveCalls("stage", value, within));
    return stageLists.get(key)!;
  }

  const entries = entriesOf(scope, axes, refused);
  if (entries.length === 0) {
    const model = unreadCall<Model>("model", ["model"]);
    return [{ name: "model", model, stages: stagesOf("", scope), spec: diagnostics.spec }];
  }
  return entries.flatMap(({ key, at }) =>
    variantsOf(axes, key, diagnostics).map(({ spec, title, stagesKey }) => {
      const within = { registry, diagnostics: diagnostics.within(spec) };
      const model = resolveCall("model", valueAt(spec, at), at, within);
      const name = title === "" ? key ?? model.name : key === undefined ? title : `${key} ${title}`;
      return { name, model, stages: stagesOf(stagesKey, within), spec };
    })
  );
}
