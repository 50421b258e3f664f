"""`impute`."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from pyspark.ml.feature import Imputer
from pyspark.sql import DataFrame
from pyspark.sql import functions as sql

from ..layout import Slot
from ..mistake import enforce
from .stage import Fitted, Fitting, finite, no_values

MEDIAN_ERROR = 1e-5
"""In rank. An exact median would bring every value to the driver; this one is exact to 50,000."""


def _mode(rows: DataFrame, slot: Slot) -> Any:
    """Spark's Imputer has the same rule, but takes only numbers."""
    counts = rows.where(~slot.is_missing).groupBy(slot.id).count()
    return counts.orderBy(sql.desc("count"), slot.id).head(1)[0][slot.id]


def _fills(fitting: Fitting) -> list[Any]:
    rows, columns, strategy = fitting.rows, fitting.columns, fitting.options["strategy"]
    if not columns:
        return []
    counts = rows.select([sql.count(slot.id) for _, slot in columns]).collect()[0]
    for (name, _), count in zip(columns, counts):
        if count == 0:
            raise no_values(name)
    if strategy == "mode":
        return [_mode(rows, slot) for _, slot in columns]
    if strategy == "mean":
        enforce(rows, [finite(name, slot, may_be_missing=True) for name, slot in columns])
    ids = list(dict.fromkeys(slot.id for _, slot in columns))
    imputer = Imputer(strategy=strategy, inputCols=ids, outputCols=ids, relativeError=MEDIAN_ERROR)
    surrogates = imputer.fit(rows).surrogateDF.collect()[0]
    return [surrogates[slot.id] for _, slot in columns]


def fit_impute(fitting: Fitting) -> Fitted:
    fills = _fills(fitting)
    slots = [slot for _, slot in fitting.columns]
    made = [replace(slot, id=fitting.new_id("filled", i)) for i, slot in enumerate(slots)]
    filled = {
        new.id: sql.coalesce(old.values, sql.lit(fill))
        for old, new, fill in zip(slots, made, fills)
    }
    return Fitted(
        fitting.replacing(made), lambda rows: rows.withColumns(filled), state={"fills": fills}
    )
