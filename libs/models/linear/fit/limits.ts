import { byteSize, grouped, quoted, UserError } from "@perspec/diagnostics";
import { computeMoments, type Moments } from "@perspec/features/vectors";
import { entryName, type VectorColumn } from "@perspec/table";

const MAX_PARAMETER_BYTES = 2 ** 32;

/** Throws if a fit that keeps this many copies of its parameters would take too much memory. */
export function assertParametersFit(parameters: number, copies: number): void {
  const bytes = parameters * copies * Float64Array.BYTES_PER_ELEMENT;
  if (bytes <= MAX_PARAMETER_BYTES) return;
  throw new UserError({
    code: "model-too-large",
    data: { parameters, bytes, limit: MAX_PARAMETER_BYTES },
    message: `Fitting ${grouped(parameters)} coefficients would take ${byteSize(bytes)}, ` +
      `but the limit is ${byteSize(MAX_PARAMETER_BYTES)}`,
    hint: "Use fewer features or classes.",
  });
}

/** The features' moments. One whose variance overflows is an error. */
export function finiteMoments(features: VectorColumn): Moments {
  const moments = computeMoments(features);
  const entry = moments.std.findIndex((std) => !Number.isFinite(std * std));
  if (entry < 0) return moments;
  const subject = entryName(features, entry);
  throw new UserError({
    code: "overflow",
    data: { subject },
    message: `The values of ${quoted(subject)} are too large to square`,
    hint: "Correct the extreme values, or add the stage standardScale.",
  });
}
