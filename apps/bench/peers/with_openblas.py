"""The three matrix products of a 256 x 256 layer on a batch of 256, in f32 on one core."""

import os
import time

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from bank_columns import report


def main() -> None:
    values, weights, deltas, out = np.random.default_rng(1).random((4, 256, 256), np.float32)
    times = []
    for _ in range(1000):
        start = time.perf_counter()
        np.matmul(values, weights, out=out)
        np.matmul(values.T, deltas, out=out)
        np.matmul(deltas, weights.T, out=out)
        times.append(time.perf_counter() - start)
    report(seconds=float(np.median(times)))


if __name__ == "__main__":
    main()
