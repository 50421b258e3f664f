"""The bank tutorial on JAX with SciPy's L-BFGS, a run a core: with_jax.py DATA f64|f32."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor
from typing import Any

# The libraries read these as they load.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
os.environ["JAX_ENABLE_X64"] = str(sys.argv[2] == "f64")
os.environ["XLA_FLAGS"] = "--xla_cpu_multi_thread_eigen=false"

import jax
import jax.numpy as jnp
import numpy as np
import pandas as pd
from bank_columns import CATEGORIES, TUTORIAL_NUMBERS, report
from scipy.optimize import minimize

REAL = {"f64": np.float64, "f32": np.float32}[sys.argv[2]]
SHAPES = [(40, 5), (5, 4), (4, 2)]


@jax.jit
def margin(weights: Any, values: Any) -> Any:
    """Rows lie along the last axis, which XLA vectorises best for so narrow a network."""
    for layer, (inputs, outputs) in enumerate(SHAPES):
        matrix, bias, weights = jnp.split(weights, [inputs * outputs, (inputs + 1) * outputs])
        values = matrix.reshape(outputs, inputs) @ values + bias[:, None]
        if layer < len(SHAPES) - 1:
            values = jax.nn.sigmoid(values)
    return values[1] - values[0]


@jax.jit
@jax.value_and_grad
def loss(weights: Any, features: Any, labels: Any) -> Any:
    margins = margin(weights, features)
    return jnp.mean(jax.nn.softplus(margins) - labels * margins)


def one_run(features: Any, labels: Any, seed: int) -> float:
    random = np.random.default_rng(seed)
    train, test = np.split(random.permutation(len(labels)), [int(0.7 * len(labels))])
    x, y = jnp.asarray(features[train].T), jnp.asarray(labels[train])
    initial = np.concatenate([random.uniform(-2.4, 2.4, (m + 1) * n) / m**0.5 for m, n in SHAPES])
    fit = minimize(
        lambda weights: [np.asarray(part, float) for part in loss(weights.astype(REAL), x, y)],
        initial,
        jac=True,
        method="L-BFGS-B",
        options={"maxiter": 100, "ftol": 1e-12, "gtol": 1e-9},
    )
    predicted = np.asarray(margin(fit.x.astype(REAL), features[test].T)) > 0
    return float(np.mean(predicted == labels[test]))


def main() -> None:
    rows = pd.read_csv(sys.argv[1], sep=";")
    one_hots = pd.get_dummies(rows[CATEGORIES], drop_first=True)
    features = np.hstack([one_hots.to_numpy(REAL), rows[TUTORIAL_NUMBERS].to_numpy(REAL)])
    labels = (rows.y == "yes").to_numpy(REAL)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        runs = list(pool.map(lambda seed: one_run(features, labels, seed), range(30)))
    report(accuracy=float(np.mean(runs)))


if __name__ == "__main__":
    main()
