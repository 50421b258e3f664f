# yaml-language-server: $schema=../../experiment.schema.json
# The labels come from a second file. The common class is undersampled in the training rows, and
# the second of the three parts is left for validation.
data: { path: data/customers.csv, join: { path: data/outcomes.csv, on: id } }
prepare:
  - impute: { columns: [calls, spend], value: 0 }
label: left
stages:
  - balance: { fractions: { 0: 0.4, 1: 1 }, seed: 1 }
  - assemble: { columns: [calls, spend] }
  - standardScale: { withMean: true }
model:
  mlp: { layers: [auto, 4, auto], maxIter: 15, seed: 1 }
evaluate:
  holdout: { weights: [0.6, 0.2, 0.2], seed: 1 }
metrics: [balancedAccuracy, accuracy]
