data: rows.pipes
label: y
plugins: [./plugins.ts]
stages:
  - letters: { column: town }
  - share: { columns: numeric }
  - assemble: { columns: [a, letters] }
model: nearestRow
evaluate: { holdout: { repeat: 3, seed: 2 } }
metrics: [{ margin: { weight: 0.5 } }, accuracy, rocAuc]
