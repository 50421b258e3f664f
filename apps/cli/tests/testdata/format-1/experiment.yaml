# What made the files beside it: run --json, then train and predict for each model.
data: rows.csv
label: plan
stages:
  - dropMissing: { columns: [age] }
  - impute: { columns: [income], strategy: median }
  - index: { columns: [port], handleInvalid: keep }
  - oneHot: { columns: [port, town], handleInvalid: keep }
  - pca: { column: port, k: 2 }
  - assemble: { columns: all }
  - standardScale: { withMean: true }
models:
  mlp: { mlp: { layers: [auto, 4, auto], maxIter: 5 } }
  preset: { mlp: { preset: strong, layers: [auto, 6, 4, auto], bins: 4, ensemble: 2, epochs: 5 } }
  perceptron: { perceptron: { update: averaged } }
evaluate:
  kfold: { k: 2, stratify: true }
metrics: [accuracy, logLoss]
importance: { shuffles: 1 }
