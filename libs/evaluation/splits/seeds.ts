import { z } from "zod";
import type { CheckContext } from "@perspec/plugin";

/** The options of every loop that draws its rows. */
export const drawOptions = {
  seed: z.union([z.int(), z.literal("random")]).default(1234)
    .describe("A whole number, or random to draw one, which the result records."),
  repeat: z.int().min(1).max(100_000).default(1)
    .describe("How often to split the rows. Repeat i, from 0, uses seed + i."),
  stratify: z.boolean().default(false)
    .describe("Gives every part the same share of each class."),
};

interface DrawOptions {
  readonly seed: number | "random";
  readonly repeat: number;
}

/** The options with `random` replaced by a number. */
export function resolveSeed<Options extends DrawOptions>(
  options: Options,
  context: CheckContext,
): Options {
  if (options.seed === "random") {
    return { ...options, seed: crypto.getRandomValues(new Uint32Array(1))[0] >>> 1 };
  }
  if (options.repeat - 1 > Number.MAX_SAFE_INTEGER - options.seed) {
    context.error({
      code: "seed-too-large",
      data: { seed: options.seed, repeat: options.repeat },
      message: "The last repeat's seed is too large to be held exactly",
      hint: "Choose a smaller seed.",
      option: ["seed"],
    });
  }
  return options;
}

/** The seed of one repeat, counted from 0. */
export function repeatSeed({ seed }: DrawOptions, repeat: number): number {
  if (seed === "random") throw new TypeError("A loop must be given the options from its check");
  return seed + repeat;
}
