# yaml-language-server: $schema=../experiment.schema.json
# The classic Spark tutorial: will a client subscribe to a term deposit? 30 runs, averaged.
name: bank-marketing
data: ../datasets/bank-full.csv
label: y
stages:
  - dropMissing
  - index: { columns: text, fitOn: all }
  - oneHot: { columns: [job, marital, education, default, housing, loan, contact, month, poutcome] }
  - assemble:
      columns: [job, marital, education, default, housing, loan, contact, month, poutcome,
                age, duration, campaign, pdays, previous]
model:
  mlp: { layers: [auto, 5, 4, auto], maxIter: 100, blockSize: 128, seed: 1234 }
evaluate:
  holdout: { weights: [0.7, 0.3], seed: 1234, repeat: 30 }
metrics: [accuracy]
