# yaml-language-server: $schema=../experiment.schema.json
# The perceptron of breast-cancer-perceptron.yaml on centred and scaled measurements, scored on
# rows it has not seen.
name: breast-cancer-scaled
data: ../datasets/breast-cancer.csv
label: { column: diagnosis, positive: M }
stages:
  - drop: { columns: [id] }
  - assemble: { columns: numeric }
  - standardScale: { withMean: true }
model:
  perceptron: { learningRate: 0.01, epochs: 20 }
evaluate:
  holdout: { weights: [0.7, 0.3], seed: 1234, repeat: 30 }
