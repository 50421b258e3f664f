# yaml-language-server: $schema=../experiment.schema.json
# The perceptron example of Spark's own manual: three kinds of iris, from a LIBSVM file.
name: multiclass
data: ../datasets/sample_multiclass_classification_data.txt
model:
  mlp: { layers: [4, 5, 4, 3], maxIter: 100, blockSize: 128, seed: 1234 }
evaluate:
  holdout: { weights: [0.6, 0.4], seed: 1234 }
