import { holdout } from "./holdout.ts";
import { kfold } from "./kfold.ts";
import { testFile } from "./test_file.ts";
import { timeSplit } from "./time_split.ts";
import { training } from "./training.ts";

/** Every built-in loop. */
export const loops = [holdout, training, testFile, kfold, timeSplit] as const;
