import { assemble } from "./assemble.ts";
import { balance } from "./balance.ts";
import { binarize } from "./binarize.ts";
import { bucketize } from "./bucketize.ts";
import { drop } from "./drop.ts";
import { dropDuplicates } from "./drop_duplicates.ts";
import { dropMissing } from "./drop_missing.ts";
import { impute } from "./impute.ts";
import { index } from "./index.ts";
import { minMaxScale } from "./min_max_scale.ts";
import { normalize } from "./normalize.ts";
import { oneHot } from "./one_hot.ts";
import { pca } from "./pca.ts";
import { sample } from "./sample.ts";
import { select } from "./select.ts";
import { standardScale } from "./standard_scale.ts";
import { targetEncode } from "./target_encode.ts";
import { vectorIndex } from "./vector_index.ts";

/** Every stage of this library, in the order in which a pipeline tends to use them. */
export const stages = [
  drop,
  select,
  dropMissing,
  dropDuplicates,
  sample,
  balance,
  impute,
  bucketize,
  index,
  oneHot,
  targetEncode,
  assemble,
  vectorIndex,
  binarize,
  normalize,
  minMaxScale,
  pca,
  standardScale,
] as const;
