# yaml-language-server: $schema=../../experiment.schema.json
# The label is made from an amount, which is then left out. The split comes after the select.
data: data/orders.csv
prepare:
  - derive: { as: large, expr: "CAST(amount > 100 AS INT)" }
  - select: { columns: [large, region, items, weight] }
label: large
stages:
  - oneHot: { columns: [region] }
  - assemble: { columns: [region, items, weight] }
  - standardScale
models:
  network: { mlp: { layers: [auto, 4, auto], maxIter: 15, seed: 1 } }
  linear: { logisticRegression: { regParam: 0.01 } }
evaluate:
  holdout: { weights: [0.8, 0.2], seed: 1 }
