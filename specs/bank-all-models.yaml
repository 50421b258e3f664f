# yaml-language-server: $schema=../experiment.schema.json
# Eight models on the same split of the bank data.
#
# duration is the length of the sales call, so it is known only after the call. A model that is to
# choose whom to call must drop it, and will score lower.
name: bank-all-models
data: ../datasets/bank-full.csv
label: y
stages:
  - oneHot: { columns: text, handleInvalid: keep }
  - assemble: { columns: all }
models:
  logistic: logisticRegression
  svm: { linearSvc: { regParam: 0.01 } }
  bayes: { naiveBayes: { modelType: gaussian } }
  tree: { decisionTree: { maxDepth: 8 } }
  forest: { randomForest: { numTrees: 100, maxDepth: 14 } }
  boosted: boostedTrees
  network: { mlp: { preset: strong } }
  auto: auto
evaluate:
  holdout: { weights: [0.7, 0.3], seed: 1234 }
metrics: [logLoss, accuracy, rocAuc]
