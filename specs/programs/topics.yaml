# yaml-language-server: $schema=../../experiment.schema.json
# One text file for each class, with a document on each line.
data: { path: data/topics/*.txt, format: text, fileColumn: file }
prepare:
  - derive: { as: topic, expr: "regexp_extract(file, '([a-z]+)[.]txt$', 1)" }
  - derive: { as: text, expr: "regexp_replace(lower(value), '[^a-z ]', '')" }
  - select: { columns: [text, topic] }
label: topic
stages:
  - bagOfWords: { column: text, as: features, stopWords: true, numFeatures: 256, idf: true }
model:
  mlp: { layers: [auto, 8, auto], maxIter: 10, seed: 1 }
evaluate:
  holdout: { weights: [0.7, 0.3], seed: 1 }
