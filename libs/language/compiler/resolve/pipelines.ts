import type { OptionPath } from "@perspec/diagnostics";
import { isMapping, type Spec } from "@perspec/dsl";
import type { Model } from "@perspec/plugin";
import { describeValue } from "../options/describe.ts";
import { type ResolvedPipeline, unreadCall } from "../resolved_spec.ts";
import { resolveCall, resolveCalls, type Scope } from "./call.ts";
import { expandGrid, type Grid, type Variant } from "./grid.ts";

/** A model as the experiment lists it, before `sweep` multiplies it. */
interface Entry {
  /** Its key under `models`. */
  readonly key?: string;
  readonly at: OptionPath;
}

function valueAt(spec: Spec, path: OptionPath): unknown {
  return path.reduce((value, step) => isMapping(value) ? value[step] : undefined, spec.value);
}

function listModels(
  { diagnostics }: Scope,
  grids: readonly Grid[],
  rejected: readonly string[],
): Entry[] {
  const { spec } = diagnostics;
  const [model, models] = ["model", "models"].map((key) => valueAt(spec, [key]) ?? undefined);
  if (models === undefined) {
    if (
      model !== undefined ||
      grids.flatMap(({ axes }) => axes).some(({ path }) => /^model\b/.test(path))
    ) {
      return [{ at: ["model"] }];
    }
    if (rejected.includes("model") || rejected.includes("models")) return [];
    diagnostics.error(["model"], {
      code: "no-model",
      message: "The experiment names no model",
      hint: "Add one, such as model: auto.",
    });
    return [];
  }
  if (model !== undefined) {
    diagnostics.errorAtKey(["models"], {
      code: "model-and-models",
      message: "Both model and models are given",
      hint: "Move the model under models, and give it a name.",
    });
  }
  // The tree has the keys in the order written, where an object would put numbers first.
  const node = spec.root.kind === "mapping" ? spec.root.entries.get("models") : undefined;
  const keys = node?.kind === "mapping" ? [...node.entries.keys()] : [];
  if (keys.length === 0) {
    const found = isMapping(models) ? "empty" : describeValue(models);
    diagnostics.error(["models"], {
      code: "invalid-models",
      message: `models must map names to models, but is ${found}`,
      hint: "Write models: { small: { mlp: { layers: [auto, 5, auto] } }, linear: perceptron }.",
    });
  }
  return keys.map((key) => ({ key, at: ["models", key] }));
}

/** One pipeline for each model and each combination of the sweep's values that concern it. */
export function resolvePipelines(
  scope: Scope,
  { sweep, tune }: { readonly sweep: Grid; readonly tune: Grid },
  rejected: readonly string[],
): ResolvedPipeline[] {
  const { diagnostics } = scope;
  const whole = { spec: diagnostics.spec, stagesKey: "" };
  const stageLists = new Map<string, ResolvedPipeline["stages"]>();
  const scopeOf = (spec: Spec): Scope => ({ ...scope, diagnostics: diagnostics.within(spec) });

  function stagesOf({ spec, stagesKey }: typeof whole): ResolvedPipeline["stages"] {
    // A misspelt `stages` key counts as one unknown stage, which leaves all columns uncertain.
    if (rejected.includes("stages")) return [unreadCall("stages", ["stages"])];
    const stages = stageLists.get(stagesKey) ??
      resolveCalls("stage", valueAt(spec, ["stages"]), "stages", scopeOf(spec));
    stageLists.set(stagesKey, stages);
    return stages;
  }

  function pipelineOf({ key, at }: Entry, swept: Variant): ResolvedPipeline {
    const candidates = expandGrid(tune, key, swept, diagnostics).map((variant) => {
      const { spec, title: name, values } = variant;
      const model = resolveCall("model", valueAt(spec, at), at, scopeOf(spec));
      return { name, model, stages: stagesOf(variant), spec, values };
    });
    const { values, ...first } = candidates[0];
    const { title } = swept;
    const name = title === ""
      ? key ?? first.model.name
      : key === undefined
      ? title
      : `${key} ${title}`;
    return { ...first, name, ...Object.keys(values).length > 0 && { candidates } };
  }

  const entries = listModels(scope, [sweep, tune], rejected);
  if (entries.length === 0) {
    const model = unreadCall<Model>("model", ["model"]);
    return [{ name: "model", model, stages: stagesOf(whole), spec: whole.spec }];
  }
  return entries.flatMap((entry) =>
    expandGrid(sweep, entry.key, whole, diagnostics).map((variant) => pipelineOf(entry, variant))
  );
}
