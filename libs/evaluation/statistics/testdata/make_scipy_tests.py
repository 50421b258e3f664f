"""Prints scipy_tests.json: drawn scores, with their corrected intervals and tests by SciPy."""

import json
from typing import Any

import numpy as np
from scipy import stats


def case(runs: int, gap: float, train_rows: int, test_rows: int) -> Any:
    random = np.random.default_rng(runs)
    baseline = random.normal(0.6, 0.01, runs)
    scores = baseline + random.normal(gap, 0.01, runs)

    def mean_of(values: np.ndarray) -> Any:
        error = np.sqrt(values.var(ddof=1) * (1 / runs + test_rows / train_rows))
        return stats.t(runs - 1, values.mean(), error)

    gain = mean_of(scores - baseline)
    return {
        "trainRows": train_rows,
        "testRows": test_rows,
        "scores": scores.tolist(),
        "baseline": baseline.tolist(),
        "summary": [scores.mean(), scores.std(ddof=1), *mean_of(scores).interval(0.95)],
        "test": [2 * min(gain.cdf(0), gain.sf(0)), *gain.interval(0.95)],
    }


print(
    json.dumps(
        [
            case(2, 0.01, 50, 50),
            case(5, -0.05, 80, 20),
            case(30, 0.003, 70, 30),
            case(100, 0.04, 90, 10),
        ],
        separators=(",", ":"),
    )
)
