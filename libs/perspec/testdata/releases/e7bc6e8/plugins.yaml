data: { path: rows.pipes, scale: 2 }
label: { column: y, positive: yes }
plugins: [./plugins.ts]
stages:
  - dropLargest
  - centre: { columns: [a, b] }
  - oneHot: [town]
  - assemble: [a, town]
model: meanDifference
tune: { grid: { model.meanDifference.sharpness: [0.1, 2] } }
threshold: { metric: { cost: { miss: 3 } } }
evaluate: strides
metrics: [margin, cost, cost: { miss: 3 }, rocAuc]
importance: { shuffles: 2 }
