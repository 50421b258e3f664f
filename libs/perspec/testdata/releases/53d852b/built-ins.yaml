# The data is in Windows-1252, which the release detected.
data: rows.csv
label: y
stages:
  - oneHot: { columns: [town], handleInvalid: keep }
  - assemble: { columns: all }
  - standardScale: { withMean: true }
model: { mlp: { layers: [auto, 2, auto], maxIter: 5 } }
evaluate: { kfold: { k: 3, seed: 1, stratify: true } }
metrics: [logLoss, f1]
