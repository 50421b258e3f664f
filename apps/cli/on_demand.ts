/** The parts that a plain run does not need, and so does not spend its start on loading. */
import type { Engine } from "@perspec/loop";
import type { Registry } from "@perspec/plugin";
import type { PluginDescription } from "@perspec/reference";
import type { TrainedModel } from "@perspec/runtime";
import type { starterExperiment } from "@perspec/scaffold";
import type { ImportOptions } from "@perspec/spark-import";

export async function onnxOf(model: TrainedModel, registry: Registry): Promise<Uint8Array> {
  return (await import("@perspec/onnx")).toOnnx(model, registry);
}

export async function importFromSpark(
  folder: string,
  options: ImportOptions,
): Promise<TrainedModel> {
  return (await import("@perspec/spark-import")).importSparkModel(folder, options);
}

export async function sparkEngine(
  options: { readonly master?: string; readonly conf?: readonly string[] },
): Promise<Engine> {
  return (await import("@perspec/spark")).sparkEngine(options);
}

export async function starterFor(...args: Parameters<typeof starterExperiment>): Promise<string> {
  return (await import("@perspec/scaffold")).starterExperiment(...args);
}

export async function describePlugins(registry: Registry): Promise<PluginDescription[]> {
  return (await import("@perspec/reference")).describePlugins(registry);
}
