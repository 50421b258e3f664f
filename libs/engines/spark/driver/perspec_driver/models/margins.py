"""The margins of linear units whose weights are in the driver."""

from __future__ import annotations

from typing import Any

import numpy as np
from pyspark.ml.feature import ElementwiseProduct
from pyspark.ml.linalg import Vectors
from pyspark.sql import DataFrame
from pyspark.sql import functions as sql

from ..frame import FEATURES
from ..vectors import stored_values

MARGINS = "margins"

Units = np.ndarray[Any, np.dtype[np.float64]]
"""A row for each unit: its weights, and then its bias."""


def with_margins(rows: DataFrame, units: Units) -> DataFrame:
    margins = []
    for k, unit in enumerate(units):
        weights, products = Vectors.dense(unit[:-1]), f"products{k}"
        weigh = ElementwiseProduct(scalingVec=weights, inputCol=FEATURES, outputCol=products)
        rows = weigh.transform(rows)
        total = sql.aggregate(stored_values(sql.col(products)), sql.lit(0.0), lambda a, b: a + b)
        margins.append(total + float(unit[-1]))
    return rows.withColumn(MARGINS, sql.array(*margins))
