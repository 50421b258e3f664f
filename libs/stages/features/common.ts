import { assemble } from "./assemble.ts";
import { drop } from "./drop.ts";
import { dropMissing } from "./drop_missing.ts";
import { index } from "./index.ts";
import { oneHot } from "./one_hot.ts";
import { select } from "./select.ts";

/** The stages that are all that many experiments need. They load in a third of the time of all. */
export const commonStages = [drop, select, dropMissing, index, oneHot, assemble] as const;
