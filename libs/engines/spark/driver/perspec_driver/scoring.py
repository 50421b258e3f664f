"""Sums up a model's predictions. Nothing that comes back grows with the rows."""

from __future__ import annotations

import sys

import numpy as np
from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as sql

from .frame import CLASS, FEATURES, ROW
from .mailbox import Json
from .models.model import PROBABILITIES, SCORES
from .ranking import rankings
from .vectors import stored_entries

PREDICTED = "predicted"

MARGIN = sys.float_info.epsilon
"""For the log loss, probabilities stay this far from 0 and 1."""

CALIBRATION_BINS = 10
SAMPLE_ROWS = 10


def _with_decisions(scored: DataFrame, positive: int, threshold: float | None) -> DataFrame:
    """Adds `PREDICTED`: the first most probable class, unless there is a threshold."""
    shares = sql.col(PROBABILITIES)
    if threshold is not None:
        decision = sql.when(shares[positive] > threshold, positive).otherwise(1 - positive)
    else:
        decision = sql.call_function("array_position", shares, sql.array_max(shares)) - 1
    return scored.withColumn(PREDICTED, decision.cast("int"))


def _totals(scored: DataFrame, class_count: int) -> Json:
    """The confusion matrix, the log loss, and whether every probability is 0 or 1."""
    probability = sql.col(PROBABILITIES)[sql.col(CLASS)]
    loss = -sql.log(sql.least(sql.greatest(probability, sql.lit(MARGIN)), sql.lit(1 - MARGIN)))
    sums = [sql.count("*"), sql.sum(loss), sql.min(sql.array_max(PROBABILITIES))]
    cells = sorted(scored.groupBy(CLASS, PREDICTED).agg(*sums).collect())
    confusion = [[0] * class_count for _ in range(class_count)]
    for actual, predicted, rows, *_ in cells:
        confusion[actual][predicted] = rows
    return {
        "confusion": confusion,
        "logLoss": sum(cell[3] for cell in cells) / sum(map(sum, confusion)),
        "isCertain": all(cell[4] == 1 for cell in cells),
    }


def _threshold_table(ranked: DataFrame, thresholds: list[float]) -> Json:
    def flagged(threshold: float) -> Column:
        is_above, hit = sql.col("probability") > threshold, sql.col("hit")
        return sql.array(sql.count_if(is_above & hit), sql.count_if(is_above & ~hit))

    rows, *counts = ranked.select(sql.count("*"), *map(flagged, thresholds)).collect()[0]
    table = [
        {"threshold": threshold, "truePositives": true, "falsePositives": false}
        for threshold, (true, false) in zip(thresholds, counts)
    ]
    return {"rows": rows, "thresholds": table}


def _curves(
    scored: DataFrame, class_count: int, positive: int, thresholds: list[float]
) -> list[Json]:
    """Of two classes, the positive one against the other; of many, each against the rest."""
    classes = sql.array(sql.lit(positive))
    if class_count > 2:
        classes = sql.sequence(sql.lit(0), sql.lit(class_count - 1))
    k = sql.col("k")
    ranked = scored.withColumn("k", sql.explode(classes)).select(
        k,
        (sql.col(CLASS) == k).alias("hit"),
        sql.col(SCORES)[k].alias("score"),
        sql.col(PROBABILITIES)[k].alias("probability"),
    )
    tenth = sql.greatest(sql.ceil(sql.col("probability") * CALIBRATION_BINS), sql.lit(1))
    bins = ranked.groupBy(k, tenth).agg(
        sql.mean("probability"), sql.mean(sql.col("hit").cast("double")), sql.count("*")
    )
    calibration: list[list[Json]] = [[] for _ in range(class_count)]
    for of_class, _, predicted, observed, rows in sorted(bins.collect()):
        calibration[of_class].append({"predicted": predicted, "observed": observed, "rows": rows})
    table = _threshold_table(ranked, thresholds) if class_count == 2 else {}
    return [{**one, "calibration": calibration[one["class"]], **table} for one in rankings(ranked)]


def samples(
    scored: DataFrame, count: int, positive: int, threshold: float | None = None
) -> list[Json]:
    """A few rows, spread evenly over the file."""
    ranks = [i * (count - 1) // (SAMPLE_ROWS - 1) for i in range(SAMPLE_ROWS)]
    spread = [(rank + 0.5) / count for rank in ranks]
    numbers = scored.select(sql.percentile_approx(ROW, spread)).collect()[0][0]
    scored = _with_decisions(scored, positive, threshold)
    chosen = scored.where(sql.col(ROW).isin(numbers)).select(
        ROW, CLASS, PREDICTED, PROBABILITIES, stored_entries(sql.col(FEATURES))
    )
    return [
        {
            "row": row,
            "label": label,
            "predicted": predicted,
            "probabilities": probabilities,
            "entries": [(index, value) for index, value in entries if value != 0],
        }
        for row, label, predicted, probabilities, entries in sorted(
            chosen.limit(SAMPLE_ROWS).collect()
        )
    ]


def summarize(
    scored: DataFrame,
    label: Json,
    threshold: float | None = None,
    curves: list[float] | None = None,
) -> Json:
    """`curves` asks for them, and has the thresholds at which to count the flagged rows."""
    class_count, positive = len(label["classes"]), label["positive"]
    scored = _with_decisions(scored, positive, threshold)
    found = _totals(scored, class_count)
    if curves is not None:
        found["curves"] = _curves(scored, class_count, positive, curves)
    return found


def predictions(scored: DataFrame, count: int, limit: int) -> Json:
    """Of all `count` rows or, past `limit`, of a sample that depends only on the rows' numbers."""
    if count > limit:
        scored = scored.where(sql.pmod(sql.xxhash64(ROW), sql.lit(count)) < limit)
    rows = scored.select(CLASS, PROBABILITIES, SCORES).collect()
    return {
        name: np.array([row[i] for row in rows], float).ravel()
        for i, name in enumerate(["labels", "probabilities", "scores"])
    }
