# yaml-language-server: $schema=../../experiment.schema.json
# Two stages, a model and a loop from plugins: does the model hold in a month that it has not seen?
name: contracts
data: ../../datasets/bank-full.csv
label: y
plugins: [./log_odds.ts, ./count_sketch.ts, ./nearest_centroid.ts, ./leave_value_out.ts]
stages:
  - logOdds: { column: job }
  - oneHot: { columns: [marital, education, contact, poutcome] }
  - assemble: { columns: [marital, education, contact, poutcome], as: sketch }
  - countSketch: { column: sketch, width: 8 }
  - assemble: { columns: [job, duration, sketch] }
  - standardScale: { withMean: true }
model: nearestCentroid
evaluate:
  leaveValueOut: { column: month, values: [may, jul, aug] }
metrics: [rocAuc]
