// The wide network in TensorFlow.js on WebAssembly: node with_tfjs.cjs DATA.
const { readFileSync } = require("node:fs");
const process = require("node:process");
const tf = require("@tensorflow/tfjs");
require("@tensorflow/tfjs-backend-wasm");

/** One column as features: scaled if it holds numbers, else one-hot. */
function encode(cells) {
  if (cells.some((cell) => Number.isNaN(Number(cell)))) {
    const categories = [...new Set(cells)];
    return cells.map((cell) => categories.map((category) => Number(cell === category)));
  }
  const mean = cells.reduce((sum, cell) => sum + Number(cell), 0) / cells.length;
  const sd = Math.sqrt(cells.reduce((sum, cell) => sum + (cell - mean) ** 2, 0) / cells.length);
  return cells.map((cell) => [(cell - mean) / sd]);
}

async function main() {
  await tf.setBackend("wasm");
  const lines = readFileSync(process.argv[2], "utf8").trim().split(/\r?\n/).slice(1);
  const rows = lines.map((line) => line.split(";"));
  const columns = rows[0].map((_, i) => encode(rows.map((row) => row[i])));
  const labels = columns.pop();
  const features = rows.map((_, row) => columns.flatMap((column) => column[row]));
  const part = (values, isTest) => tf.tensor2d(values.filter((_, row) => row % 10 < 3 === isTest));

  const network = tf.sequential({
    layers: [
      tf.layers.dense({ inputShape: [features[0].length], units: 256, activation: "relu" }),
      tf.layers.dense({ units: 256, activation: "relu" }),
      tf.layers.dense({ units: 2, activation: "softmax" }),
    ],
  });
  network.compile({ optimizer: "adam", loss: "categoricalCrossentropy" });
  const [x, y] = [part(features, false), part(labels, false)];
  const start = performance.now();
  await network.fit(x, y, { batchSize: 256, epochs: 10, verbose: 0 });
  const seconds = (performance.now() - start) / 1000;
  const predicted = network.predict(part(features, true)).argMax(1).arraySync();
  const actual = part(labels, true).argMax(1).arraySync();
  const accuracy = predicted.filter((label, row) => label === actual[row]).length / actual.length;
  console.log("figures", JSON.stringify({ seconds, accuracy }));
}

main();
