data: rows.csv
label: y
plugins: [./plugins.ts]
stages:
  - minMaxScale: { columns: [a, b] }
  - oneHot: { columns: [price] }
  - assemble: { columns: [a, b, price] }
model: naiveBayes
evaluate: { kfold: { k: 3, seed: 1 } }
metrics: [accuracy, falsePositiveRate]
