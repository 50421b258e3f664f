# The years have two digits. timeSplit reads 95 as 1995, and 03 as 2003.
data: { path: rows.csv, encoding: macintosh }
label: { column: y, positive: yes }
stages:
  - dateParts: { column: joined, format: M/d/yy, parts: [month, day] }
  - oneHot: { columns: [town], handleInvalid: keep }
  - bagOfWords: { column: note, as: counted, vocabSize: 4, stopWords: true, idf: true }
  - bagOfWords: { column: note, as: hashed, numFeatures: 4, ngrams: [1, 2] }
  - word2vec: { column: note, vectorSize: 2, minCount: 1 }
  - assemble: [joined_month, joined_day, town, a, counted, hashed, note]
  - standardScale
model: { logisticRegression: { maxIter: 8 } }
tune: { grid: { model.logisticRegression.regParam: [0.01, 0.3, 3] } }
threshold: { metric: balancedAccuracy }
evaluate: { timeSplit: { column: joined, weights: [0.7, 0.3] } }
metrics: [logLoss, f1, prAuc]
