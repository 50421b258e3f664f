/** The parts that a plain run does not need, and so does not spend its start on loading. */
import type { Registry } from "@perspec/plugin";
import type { TrainedModel } from "@perspec/runner";
import type { ImportOptions } from "@perspec/spark";
import type { Engine } from "./engine.ts";
import type { PluginDescription } from "./reference/describe_plugins.ts";
import type { starterExperiment } from "./starter/mod.ts";

export async function onnxOf(model: TrainedModel): Promise<Uint8Array> {
  return (await import("@perspec/onnx")).toOnnx(model);
}

export async function importFromSpark(
  folder: string,
  options: ImportOptions,
): Promise<TrainedModel> {
  return (await import("@perspec/spark")).importSparkModel(folder, options);
}

export async function sparkEngine(
  options: { readonly master?: string; readonly conf?: readonly string[] },
): Promise<Engine> {
  return (await import("./spark_engine.ts")).sparkEngine(options);
}

export async function starterFor(...args: Parameters<typeof starterExperiment>): Promise<string> {
  return (await import("./starter/mod.ts")).starterExperiment(...args);
}

export async function describePlugins(registry: Registry): Promise<PluginDescription[]> {
  return (await import("./reference/describe_plugins.ts")).describePlugins(registry);
}
