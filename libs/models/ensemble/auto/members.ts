import { mlp } from "@perspec/neural";
import type { Model } from "@perspec/plugin";
import { boostedTrees } from "@perspec/trees";
import { builtInLookup } from "./built_in_lookup.ts";

/** The models that `auto` is made of. */
export const MEMBER_MODELS = [mlp, boostedTrees] as unknown as Model[];
export const MEMBERS = builtInLookup(MEMBER_MODELS);
