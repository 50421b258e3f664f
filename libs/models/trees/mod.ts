/**
 * Decision trees, random forests and boosted trees.
 *
 * npm has no well-kept boosting library to build on. Of the packages that mention boosting,
 * xgboost-scorer only predicts, ml-xgboost was last released in 2018, and decision-tree went without a
 * release from 2021 to 2025.
 *
 * @module
 */
import { boostedTrees, decisionTree, randomForest } from "./models.ts";

export { boostedFromSpark, forestFromSpark, type SparkNode } from "./model/spark_nodes.ts";
export type { TreesState } from "./model/state.ts";
export { boostedTrees, decisionTree, randomForest };

export const models = [decisionTree, randomForest, boostedTrees] as const;
