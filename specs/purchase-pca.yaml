# yaml-language-server: $schema=../experiment.schema.json
# Twelve jobs become two principal components. As in the Spark tutorials that it follows, every
# stage learns from all rows, test rows included; the result says so.
name: purchase-pca
data: ../datasets/bank-full.csv
label: y
stages:
  - oneHot: { columns: [job], fitOn: all }
  - pca: { column: job, k: 2, fitOn: all }
  - assemble: { columns: [balance, duration, campaign, job] }
  - standardScale: { withMean: true, fitOn: all }
model:
  mlp: { layers: [5, 3, 2], maxIter: 32, seed: 1234 }
evaluate:
  holdout: { weights: [0.6, 0.4], seed: 1234 }
