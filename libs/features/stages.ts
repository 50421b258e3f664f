import { assemble } from "./assemble.ts";
import { drop } from "./drop.ts";
import { dropMissing } from "./drop_missing.ts";
import { impute } from "./impute.ts";
import { index } from "./index.ts";
import { oneHot } from "./one_hot.ts";
import { pca } from "./pca.ts";
import { select } from "./select.ts";
import { standardScale } from "./standard_scale.ts";

/** Every built-in stage, in the order in which a pipeline tends to use them. */
export const stages = [
  drop,
  select,
  dropMissing,
  impute,
  index,
  oneHot,
  assemble,
  pca,
  standardScale,
] as const;
