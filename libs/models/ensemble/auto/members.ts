import { mlp } from "@perspec/neural";
import { boostedTrees } from "@perspec/trees";
import { builtInLookup } from "./built_in_lookup.ts";
import { classShares } from "./class_shares.ts";

/** The models that `auto` is made of. */
export const MEMBERS = builtInLookup([mlp, boostedTrees, classShares]);
