/**
 * What `auto` fits, for data of a given size.
 *
 * @module
 */

export interface DataSize {
  readonly rows: number;
  readonly width: number;
  readonly classCount: number;
}

/** A model that is fitted once for each fold. */
export interface Candidate {
  readonly title: string;
  readonly name: "mlp" | "boostedTrees" | "logisticRegression";
  readonly options: Readonly<Record<string, unknown>>;
}

export interface Recipe {
  readonly folds: number;
  readonly candidates: readonly Candidate[];
}

export function recipeFor(_: DataSize): Recipe {
  return {
    folds: 5,
    candidates: [
      { title: "networks", name: "mlp", options: { preset: "strong", ensemble: 1 } },
      {
        title: "boosted trees",
        name: "boostedTrees",
        options: { maxIter: 500, numLeaves: 16, featureSubsetStrategy: 0.4, l2: 1 },
      },
    ],
  };
}
