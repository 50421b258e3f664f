"""Times a filter and three computed columns on bank data: with_pandas_expressions.py DATA KIND.

KIND is the type that text is read as: str, which is the default, or category, which is faster.
"""

import sys
import time

import numpy as np
import pandas as pd
from bank_columns import report

path, kind = sys.argv[1:]
texts = pd.read_csv(path, sep=";", nrows=100).select_dtypes(exclude="number").columns
frame = pd.read_csv(path, sep=";", dtype=dict.fromkeys(texts, kind))

started = time.perf_counter()
frame = frame[(frame.age >= 25) & (frame.job != "unknown") & (frame.duration > 0)]
bands = np.select([frame.age < 30, frame.age < 60], [0, 1], 2)
frame = frame.assign(
    perCall=frame.balance / (frame.campaign + 1),
    logDuration=np.log1p(frame.duration),
    band=pd.Categorical.from_codes(bands, ["young", "middle", "senior"]),
)
report(seconds=time.perf_counter() - started, rows=len(frame))
