# yaml-language-server: $schema=../experiment.schema.json
# Rosenblatt's perceptron on raw measurements, scored on the rows it learned from. Without scaling
# the rule oscillates; breast-cancer-scaled.yaml fixes that.
name: breast-cancer-perceptron
data: ../datasets/breast-cancer.csv
label: { column: diagnosis, positive: M }
stages:
  - drop: { columns: [id] }
  - assemble: { columns: numeric }
model:
  perceptron: { learningRate: 0.01, epochs: 20 }
evaluate: training
