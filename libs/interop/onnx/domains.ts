import type { OnnxNode } from "@perspec/plugin";

type Domain = NonNullable<OnnxNode["domain"]>;

export const STANDARD_DOMAIN: Domain = { name: "", version: 20 };

/** The operators of `ai.onnx.ml` 4. */
const ML_OPERATORS = new Set([
  "ArrayFeatureExtractor",
  "Binarizer",
  "CastMap",
  "CategoryMapper",
  "DictVectorizer",
  "FeatureVectorizer",
  "Imputer",
  "LabelEncoder",
  "LinearClassifier",
  "LinearRegressor",
  "Normalizer",
  "OneHotEncoder",
  "SVMClassifier",
  "SVMRegressor",
  "Scaler",
  "TreeEnsembleClassifier",
  "TreeEnsembleRegressor",
  "ZipMap",
]);

/** An operator's domain. Only a graph that needs version 5 asks for it, so older runtimes work. */
export function findDomain(operator: string): Domain {
  if (operator === "TreeEnsemble") return { name: "ai.onnx.ml", version: 5 };
  return ML_OPERATORS.has(operator) ? { name: "ai.onnx.ml", version: 4 } : STANDARD_DOMAIN;
}
