# yaml-language-server: $schema=../../experiment.schema.json
# Several files of network flows. Infinite rates become 0, each class is sampled, and the network
# is compared with a tree and a forest, on the training rows too.
data: data/flows/*.csv
prepare:
  - impute: { columns: numeric, value: 0, infinite: true }
label: kind
stages:
  - balance: { fractions: { benign: 0.6, scan: 0.9, flood: 1 }, seed: 1 }
  - assemble: { columns: [duration, packets, bytesPerSecond] }
  - minMaxScale
models:
  network: { mlp: { layers: [auto, 6, auto], maxIter: 20, seed: 1 } }
  tree: { decisionTree: { maxDepth: 4 } }
  forest: { randomForest: { numTrees: 20, seed: 1 } }
evaluate:
  holdout: { weights: [0.7, 0.3], seed: 1 }
scoreTraining: true
