# The release's dateParts read 95 as 2095.
data: { path: rows.csv, encoding: macintosh }
label: y
stages:
  - dateParts: { column: joined, format: M/d/yy, parts: [year, dayOfWeek] }
  - assemble: [joined_year, joined_dayOfWeek, a]
model: { logisticRegression: { maxIter: 8 } }
metrics: [logLoss]
