data: rows.pipes
label: y
plugins: [./plugins.ts]
stages: [assemble: [a, b]]
models: { tree: withTree, line: meanDifference }
tune: { grid: { models.tree.withTree.maxDepth: [1, 3] } }
evaluate: { strides: { n: 5, validate: true } }
metrics: [logLoss]
