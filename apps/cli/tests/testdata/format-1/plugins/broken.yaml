data: rows.csv
label: y
model: perceptronn
