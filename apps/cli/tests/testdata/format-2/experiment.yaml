# What made the files beside it: train and predict for each model.
data: rows.csv
prepare:
  - filter: { where: "visits < 3 OR town != 'Oslo'" }
  - derive: { as: note, expr: "regexp_replace(note, '[!?]', '')" }
  - dateParts: { column: joined, parts: [month] }
label: { column: left, positive: yes }
stages:
  - impute: { columns: [spend], value: 0, indicator: true }
  - derive: { as: perVisit, expr: "spend / (visits + 1)" }
  - bucketize: { column: joined_month, numBuckets: 3 }
  - binarize: { column: spend, as: large, threshold: 40 }
  - targetEncode: { columns: [town], smoothing: 5 }
  - bagOfWords: { column: note, as: hashed, numFeatures: 4, idf: true }
  - bagOfWords: { column: note, as: counted, vocabSize: 3, stopWords: true }
  - word2vec: { column: note, vectorSize: 2 }
  - normalize: { column: hashed }
  - assemble: { columns: [visits, perVisit], as: use }
  - vectorIndex: { column: use, maxCategories: 4 }
  - assemble: { columns: [use, joined_month, large, spend_missing, town, hashed, counted, note] }
models:
  logistic: { logisticRegression: { regParam: 0.1 } }
  forest: { randomForest: { numTrees: 3, maxDepth: 3 } }
  blend:
    blend:
      models:
        - linearSvc: { regParam: 0.1 }
        - naiveBayes: { modelType: gaussian }
        - decisionTree
        - boostedTrees: { maxIter: 5 }
  auto: { auto: { fits: 1 } }
threshold: 0.4
