"""`bucketize`."""

from __future__ import annotations

from math import inf

from pyspark.ml.feature import Bucketizer
from pyspark.sql import functions as sql

from ..frame import Slot
from .stage import Fitted, Fitting


def _quantile_splits(fitting: Fitting) -> list[list[float]]:
    """As `QuantileDiscretizer`, which fails on a column without values and does not say which."""
    count = fitting.options["numBuckets"]
    quantiles = fitting.rows.approxQuantile(
        [slot.id for _, slot in fitting.columns],
        [i / count for i in range(1, count)],
        float(fitting.options["relativeError"]),
    )
    for (name, _), found in zip(fitting.columns, quantiles):
        fitting.require_values(name, len(found))
    return [sorted({-inf, *found, inf}) for found in quantiles]


def fit_bucketize(fitting: Fitting) -> Fitted:
    options, slots = fitting.options, [slot for _, slot in fitting.columns]
    if not slots:
        return Fitted(fitting.layout, state={"splits": []})
    if "splits" in options:
        splits = [[float(split) for split in options["splits"]]] * len(slots)
    else:
        splits = _quantile_splits(fitting)
    handle = options["handleInvalid"]
    made = [
        Slot(fitting.new_id("bucket", i), "number", arities={0: len(own) - (handle != "keep")})
        for i, own in enumerate(splits)
    ]
    # Spark gives NaN the extra bucket, passes null through, and fails beyond the outer splits.
    inputs = {
        f"{new.id}_input": sql.coalesce(old.values, sql.lit(float("nan")))
        for old, new in zip(slots, made)
    }
    bucketizer = Bucketizer(
        splitsArray=[[-inf, *own[1:-1], inf] for own in splits],
        inputCols=list(inputs),
        outputCols=[slot.id for slot in made],
        handleInvalid="keep",
    )
    outside = [~slot.values.between(own[0], own[-1]) for slot, own in zip(slots, splits)]
    missing = [slot.is_missing for slot in slots]
    return Fitted(
        fitting.replacing(made),
        lambda rows: bucketizer.transform(rows.withColumns(inputs)),
        invalid=outside + missing if handle == "error" else outside,
        skip=missing if handle == "skip" else [],
        state={"splits": splits},
    )
