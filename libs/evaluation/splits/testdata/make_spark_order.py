"""Prints spark_order.json: awkward rows, in the order in which Spark's randomSplit visits them."""

import json
import random
from typing import Any

from pyspark.ml.linalg import Vectors
from pyspark.sql import SparkSession

NUMBERS = [None, "-Infinity", "-1.5", "-0", "0", "1e-300", "2", "Infinity"]
TEXTS = [None, "", "B", "a", "a\0", "abcdef", "abcdefg", "abcdefG", "é", "\uff5e", "\U0001f600"]
SPARSE = [[], [[0, 2]], [[0, -1]], [[0, 0]], [[1, -5]], [[0, 1], [2, 1]], [[0, 2], [1, 1]]]
DENSE = [[0, 0], [0, -1], [-1, 5], [1, 0]]
POOLS = {
    "number": NUMBERS,
    "boolean": [None, False, True],
    "text": TEXTS,
    "sparse": SPARSE,
    "dense": DENSE,
}


def spark_value(kind: str, cell: Any) -> Any:
    if kind == "number" and cell is not None:
        return float(cell)
    if kind == "sparse":
        return Vectors.sparse(3, [tuple(entry) for entry in cell])
    return Vectors.dense(cell) if kind == "dense" else cell


def case(spark: SparkSession, kinds: list[str]) -> Any:
    rows = [[random.choice(POOLS[kind]) for kind in kinds] for _ in range(80)]
    values = [[*map(spark_value, kinds, row), i] for i, row in enumerate(rows)]
    frame = spark.createDataFrame(values, [*kinds, "row"]).coalesce(1)
    order = [row["row"] for row in frame.randomSplit([1.0], seed=1)[0].collect()]
    return {"kinds": kinds, "rows": rows, "order": order}


random.seed(1)
session = SparkSession.builder.master("local[1]").getOrCreate()
print(
    json.dumps(
        [
            case(session, ["number", "boolean"]),
            case(session, ["boolean", "number", "text"]),
            case(session, ["text", "dense"]),
            case(session, ["sparse", "boolean"]),
        ],
        separators=(",", ":"),
    )
)
