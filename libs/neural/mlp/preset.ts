import type { MlpOptions } from "./options.ts";

/** How much data there is, as far as it is known. */
export interface DataSize {
  readonly rows?: number;
  readonly width?: number;
}

/** The options that `preset: strong` stands for. */
export function strongPreset({ rows = 10_000 }: DataSize, given: MlpOptions): MlpOptions {
  const batchSize = given.batchSize ?? 256;
  return {
    layers: ["auto", 128, 128, "auto"],
    solver: "adam",
    activation: "relu",
    stepSize: 0.004,
    epochs: Math.ceil(1500 / Math.ceil(rows / batchSize)),
    batchSize,
    schedule: "cosine",
    beta2: 0.95,
    weightDecay: 0.3,
    dropout: 0.2,
    encoding: "robust",
    ensemble: 4,
    precision: "f32",
  };
}
