import { z } from "zod";

/** The options of `index`, which `oneHot` takes too. */
export const categoryOptions = {
  order: z.enum(["frequencyDesc", "frequencyAsc", "alphabetDesc", "alphabetAsc"])
    .default("frequencyDesc")
    .describe("Which category comes first. Equally frequent ones are in ascending text order."),
  handleInvalid: z.enum(["error", "skip", "keep"]).default("error").describe(
    "For a missing value, or one unseen in training: stop, leave the row out, " +
      "or put it in one extra last category.",
  ),
};

export type Order = z.output<typeof categoryOptions.order>;
export type HandleInvalid = z.output<typeof categoryOptions.handleInvalid>;

/** How many indices so many categories come to: `keep` adds one. */
export function indexCount(categories: number, handleInvalid: HandleInvalid): number {
  return handleInvalid === "keep" ? categories + 1 : categories;
}
