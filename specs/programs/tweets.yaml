# yaml-language-server: $schema=../../experiment.schema.json
# Tweets whose sentiment is 0 or 4, as the mean of their words' vectors.
# To keep the model that is scored: perspec run tweets.yaml --save-model tweets.model.json
data: data/tweets.csv
prepare:
  - derive: { as: positive, expr: "CASE WHEN sentiment = 4 THEN 1 ELSE 0 END" }
  - filter: { where: "length(trim(text)) > 0" }
label: positive
stages:
  - word2vec: { column: text, as: features, vectorSize: 8, maxIter: 30, seed: 1 }
model:
  mlp: { layers: [auto, 4, auto], maxIter: 20, seed: 1 }
evaluate:
  holdout: { weights: [0.7, 0.3], seed: 1 }
