# yaml-language-server: $schema=../experiment.schema.json
# The iris example as Spark 2 ran it. Its generator differs, and so do the split and the initial
# weights. This gives the accuracy that most published tutorials print: 0.90196, on 51 test rows.
name: multiclass-spark-2
sparkVersion: 2
data: ../datasets/sample_multiclass_classification_data.txt
model:
  mlp: { layers: [4, 5, 4, 3], maxIter: 100, blockSize: 128, seed: 1234 }
evaluate:
  holdout: { weights: [0.6, 0.4], seed: 1234 }
