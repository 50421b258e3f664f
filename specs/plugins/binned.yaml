# yaml-language-server: $schema=../../experiment.schema.json
# The tutorial's network on the bank data, with its numbers binned by a plugin.
name: binned
data: ../../datasets/bank-full.csv
label: y
plugins: [./quantile_bins.ts]
stages:
  - quantileBins: { columns: numeric, bins: 10 }
  - oneHot: { columns: all, handleInvalid: keep }
  - assemble: { columns: all }
model:
  mlp: { layers: [auto, 5, 4, auto], maxIter: 50, seed: 1234 }
evaluate:
  holdout: { weights: [0.7, 0.3], seed: 1234, repeat: 3 }
metrics: [accuracy, rocAuc]
