"""Sums up a model's answers. Nothing that comes back grows with the rows."""

from __future__ import annotations

import sys

from pyspark.sql import DataFrame
from pyspark.sql import functions as sql

from .layout import CLASS, FEATURES, ROW, stored_entries
from .mailbox import Json
from .models.model import PREDICTED, PROBABILITIES, SCORES
from .ranking import rankings

MARGIN = sys.float_info.epsilon
"""For the log loss, probabilities stay this far from 0 and 1."""

CALIBRATION_BINS = 10
SAMPLE_ROWS = 10


def tally(scored: DataFrame, class_count: int) -> Json:
    """The confusion matrix and the log loss."""
    chance = sql.col(PROBABILITIES)[sql.col(CLASS)]
    loss = -sql.log(sql.least(sql.greatest(chance, sql.lit(MARGIN)), sql.lit(1 - MARGIN)))
    cells = scored.groupBy(CLASS, PREDICTED).agg(sql.count("*"), sql.sum(loss)).collect()
    confusion = [[0] * class_count for _ in range(class_count)]
    total = 0.0
    for actual, predicted, rows, losses in sorted(cells):
        confusion[actual][predicted] = rows
        total += losses
    return {"confusion": confusion, "logLoss": total / sum(map(sum, confusion))}


def curves(scored: DataFrame, class_count: int, positive: int) -> list[Json]:
    """Of two classes, the positive one against the other; of many, each against the rest."""
    ranked = sql.array(sql.lit(positive))
    if class_count > 2:
        ranked = sql.sequence(sql.lit(0), sql.lit(class_count - 1))
    k = sql.col("k")
    answers = scored.withColumn("k", sql.explode(ranked)).select(
        k,
        (sql.col(CLASS) == k).alias("hit"),
        sql.col(SCORES)[k].alias("score"),
        sql.col(PROBABILITIES)[k].alias("chance"),
    )
    tenth = sql.greatest(sql.ceil(sql.col("chance") * CALIBRATION_BINS), sql.lit(1))
    bins = answers.groupBy(k, tenth).agg(
        sql.mean("chance"), sql.mean(sql.col("hit").cast("double")), sql.count("*")
    )
    calibration: list[list[Json]] = [[] for _ in range(class_count)]
    for of_class, _, predicted, observed, rows in sorted(bins.collect()):
        calibration[of_class].append({"predicted": predicted, "observed": observed, "rows": rows})
    return [{**one, "calibration": calibration[one["class"]]} for one in rankings(answers)]


def samples(scored: DataFrame, width: int, first_row: int) -> list[Json]:
    """A few rows, spread evenly over the file, in which the first has the number `first_row`."""
    spread = [i / (SAMPLE_ROWS - 1) for i in range(SAMPLE_ROWS)]
    numbers = scored.select(sql.percentile_approx(ROW, spread)).collect()[0][0]
    chosen = scored.where(sql.col(ROW).isin(numbers)).select(
        ROW, CLASS, PREDICTED, PROBABILITIES, stored_entries(sql.col(FEATURES))
    )
    return [
        {
            "row": row - first_row,
            "label": label,
            "predicted": predicted,
            "probabilities": probabilities,
            "width": width,
            "entries": [(index, value) for index, value in entries if value != 0],
        }
        for row, label, predicted, probabilities, entries in sorted(chosen.collect())
    ]
