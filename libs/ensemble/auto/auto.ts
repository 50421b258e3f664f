import { z } from "zod";
import { defineModel, type Model } from "@perspec/plugin";
import { describeMixture } from "../describe.ts";
import { type MixtureState, mixtureToOnnx, predictMixture } from "../mixture.ts";
import type { AutoJob } from "./fit.ts";
import { MEMBER_MODELS, MEMBERS } from "./members.ts";
import { recipeFor } from "./recipe.ts";

const autoOptions = z.strictObject({
  seed: z.int().optional().describe("Seeds the folds and every model. Default: the run's seed."),
});

let fitting: typeof import("./fit.ts");

function written(options: object): string {
  return JSON.stringify(options).replaceAll('"', "").replace(/[:,{]/g, "$& ").replaceAll("}", " }");
}

/** The best model that Perspec can fit unattended. */
export const auto: Model<"auto", typeof autoOptions, MixtureState> = defineModel({
  name: "auto",
  description: "Networks and boosted trees, cross-validated and blended by learned weights. " +
    "It needs no tuning and no scaling stage.",
  options: autoOptions,

  async load() {
    [fitting] = await Promise.all([
      import("./fit.ts"),
      ...MEMBER_MODELS.map((model) => model.load?.({})),
    ]);
  },

  check({ rows = 10_000, features: { width = 0 }, classes }) {
    const { folds, candidates } = recipeFor({ rows, width, classCount: classes.length });
    return {
      summary: [
        `a blend of these, each fitted on ${folds} folds and weighted by its validation loss:`,
        ...candidates.map(({ name, options }) => `${name} ${written(options)}`),
      ],
    };
  },

  fit: (data, options, context) => fitting.fitAuto(data, options, context),
  runSharedWork: (job) => fitting.joinAuto(job as AutoJob),
  predict: (features, state) => predictMixture(features, state, MEMBERS),
  describe: (state, context) => describeMixture(state, { ...context, ...MEMBERS }),
  toOnnx: (graph, features, state) => mixtureToOnnx(graph, features, state, MEMBERS),
});
