import assert from "node:assert/strict";
import golden from "../../../testdata/goldens/linear.json" with { type: "json" };
import { assertClose, fit, sparse } from "./testdata/helpers.ts";

function compareLinear({ state, lossHistory }, wanted) {
  const { model, options } = wanted;
  assertClose(lossHistory.slice(0, 6), wanted.losses, 1e-9);
  // The hinge loss has corners, at which rounding decides where either solver stops.
  const isRough = model === "linearSvc" && options.maxIter > 5;
  assertClose([lossHistory.at(-1)], [wanted.loss], isRough ? 1e-4 : 1e-9);
  // Near an optimum, an equal loss fixes the coefficients only to the root of its precision.
  assertClose(state.coefficients, wanted.coefficients, isRough ? 2e-2 : Math.sqrt(1e-9));
  assertClose(state.intercepts, wanted.intercepts, isRough ? 2e-2 : Math.sqrt(1e-9));
  const zeros = (rows) => rows.map((row) => [...row].map((value) => value === 0));
  assert.deepEqual(zeros(state.coefficients), zeros(wanted.coefficients));
}

for (const wanted of golden.cases) {
  const { model, options, features, classes } = wanted;
  Deno.test(`Spark's ${model} for ${classes} classes with ${JSON.stringify(options)}`, () => {
    const rows = golden.features[features];
    for (const vectors of [rows, sparse(rows)]) {
      const fitted = fit(model, options, vectors, golden.labels[classes]);
      const isBayes = model === "naiveBayes";
      if (isBayes) {
        assertClose([fitted.state.pi, ...fitted.state.theta], [wanted.pi, ...wanted.theta], 1e-12);
      } else compareLinear(fitted, wanted);
      if (!wanted.probabilities) continue;
      const shown = fitted.probabilities.slice(0, wanted.probabilities.length * classes);
      assertClose(shown, wanted.probabilities, isBayes ? 1e-9 : Math.sqrt(1e-9));
    }
  });
}
