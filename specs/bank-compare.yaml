# yaml-language-server: $schema=../experiment.schema.json
# The tutorial's network, the same on scaled inputs, and the preset, all on the same splits.
#
# duration is the length of the sales call, so it is known only after the call. It is here because
# the tutorial has it. A model that is to choose whom to call must drop it, and will score lower.
name: bank-compare
data: ../datasets/bank-full.csv
label: y
stages:
  - oneHot: { columns: text }
  - assemble: { columns: all, as: everything }
  - assemble:
      columns: [job, marital, education, default, housing, loan, contact, month, poutcome,
                age, duration, campaign, pdays, previous]
  - standardScale: { as: scaled }
models:
  tutorial:
    mlp: { layers: [auto, 5, 4, auto], seed: 1234 }
  scaled:
    mlp: { layers: [auto, 5, 4, auto], seed: 1234, features: scaled }
  strong:
    mlp: { preset: strong, features: everything }
evaluate:
  holdout: { weights: [0.7, 0.3], seed: 1234, repeat: 5 }
metrics: [accuracy, rocAuc]
