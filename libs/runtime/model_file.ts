import { createHash } from "node:crypto";
import { z } from "zod";
import { UserError } from "@perspec/diagnostics";
import { decodeState, encodeState, withPluginContext } from "@perspec/plugin";
import type { FittedCall, TrainedModel } from "./trained_model.ts";

const FORMAT = 1;

/** Every version of the file starts like this, so that even a cut-off one can be told apart. */
const OPENING = /^\s*\{\s*"perspec"\s*:\s*"model"/;

function modelSchema(): z.ZodType<TrainedModel> {
  const call = z.object({
    name: z.string(),
    options: z.record(z.string(), z.unknown()),
    state: z.unknown().transform(decodeState),
    plugin: z.string().optional(),
  });
  return z.object({
    name: z.string(),
    inputs: z.array(z.object({
      name: z.string(),
      type: z.enum(["number", "text", "boolean", "vector"]),
      width: z.int().optional(),
      missingMarkers: z.array(z.string()).optional(),
      texts: z.array(z.string()).optional(),
    })),
    label: z.object({
      column: z.string(),
      type: z.enum(["number", "text", "boolean"]),
      classes: z.array(z.union([z.string(), z.number(), z.boolean()])).min(2),
      positive: z.int(),
    }),
    stages: z.array(call),
    features: z.string(),
    model: call,
  });
}

function checksumOf(content: unknown): string {
  return createHash("sha256").update(JSON.stringify(content) ?? "").digest("hex");
}

function encodeCall(kind: string, call: FittedCall): FittedCall {
  return {
    ...call,
    state: withPluginContext({ kind, ...call }, undefined, () => encodeState(call.state)),
  };
}

/** The text of a model file. */
export function encodeModel(trained: TrainedModel): string {
  const content = {
    ...trained,
    stages: trained.stages.map((stage) => encodeCall("stage", stage)),
    model: encodeCall("model", trained.model),
  };
  const file = { perspec: "model", format: FORMAT, sha256: checksumOf(content), content };
  return `${JSON.stringify(file)}\n`;
}

function parseJson(text: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(text) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Reads the text of a model file. It is data only: nothing in it is run or imported. */
export function decodeModel(text: string, file: string): TrainedModel {
  function refuse(message: string, hint: string): never {
    throw new UserError({ message, hint, location: { file } });
  }
  const restore = "Copy the file again, or make it anew with perspec train.";

  const stored = parseJson(text);
  if (!stored && (OPENING.test(text) || '{"perspec":"model"'.startsWith(text))) {
    refuse("The model file is cut off, or its JSON is broken", restore);
  }
  if (stored?.perspec !== "model") {
    refuse("This is not a Perspec model file", "Make one with perspec train or perspec import.");
  }
  if (typeof stored.format === "number" && stored.format > FORMAT) {
    refuse(
      `The model file has the newer format ${stored.format}; this version reads up to ${FORMAT}`,
      "Upgrade Perspec.",
    );
  }
  if (stored.format !== FORMAT || stored.sha256 !== checksumOf(stored.content)) {
    refuse("The model file is damaged: its content does not match its checksum", restore);
  }
  const parsed = modelSchema().safeParse(stored.content);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  refuse(`The model file is damaged at ${path.join(".")}: ${message}`, restore);
}
