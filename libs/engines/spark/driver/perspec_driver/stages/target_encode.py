"""`targetEncode`. Spark 3.5 has no `TargetEncoder`, and Spark 4's does not encode out of fold."""

from __future__ import annotations

from typing import Any

import numpy as np
from pyspark.sql import Column, DataFrame, Window
from pyspark.sql import functions as sql

from ..frame import CLASS, ROW, Slot
from ..jvm import doubles
from ..mailbox import Json
from ..partitions import ORDINAL, keeping_order
from ..splits import PART, POSITION, with_parts
from ..vectors import array_to_vector
from .stage import Fitted, Fitting, Transform, handling
from .vocabulary import indexing, learn_vocabularies

FOLD = "fold"
Array = np.ndarray[Any, np.dtype[np.float64]]


def _encodings(counts: Array, options: Json) -> Array:
    """From the rows by category and class. A category without any gets the overall shares."""
    class_count, smoothing = counts.shape[1], options["smoothing"]
    hits = counts[:, [options["positive"]]] if class_count == 2 else counts
    sizes = counts.sum(axis=1, keepdims=True)
    priors = hits.sum(axis=0) / sizes.sum() if sizes.any() else np.float64(1 / class_count)
    shares = (hits + smoothing * priors) / np.where(sizes > 0, sizes + smoothing, 1)
    return np.where(sizes > 0, shares, priors).ravel()


def _with_folds(rows: DataFrame, options: Json) -> DataFrame:
    """Copies of one row, which oversampling and joins make, share the fold of the first."""
    rows = rows.withColumn(
        FOLD, sql.floor(sql.rand(options["seed"]) * options["folds"]).cast("int")
    )
    distinct, count = rows.select(sql.count_distinct(ROW), sql.count("*")).collect()[0]
    if distinct == count:
        return rows
    shared = sql.first(FOLD).over(Window.partitionBy(ROW).orderBy(ORDINAL))
    return keeping_order(rows, lambda numbered: numbered.withColumn(FOLD, shared))


def fit_target_encode(fitting: Fitting) -> Fitted:
    options = fitting.options
    class_count = options["classCount"]
    width = 1 if class_count == 2 else class_count
    indexer_options = {"order": "alphabetAsc", "handleInvalid": "keep"}
    learned = learn_vocabularies(fitting, options["columns"], indexer_options)
    vocabularies = {fitting.new_id("index", i): one for i, one in enumerate(learned)}
    add_indices = indexing(vocabularies)
    made = [Slot(fitting.new_id("shares", i), "vector", width) for i in range(len(learned))]
    # After the categories come the unseen values, and then the missing ones.
    sizes = [len(one.texts) + 2 for one in learned]
    positions = [
        sql.col(id_).cast("int") + one.slot.is_missing.cast("int")
        for id_, one in vocabularies.items()
    ]

    def count(rows: DataFrame, fold: Column, folds: int) -> list[Array]:
        """For each column: the rows by fold, category and class."""
        counts = [np.zeros((folds, size, class_count)) for size in sizes]
        cells = rows.select(fold.alias(FOLD), CLASS, sql.posexplode(sql.array(*positions)))
        for part, k, column, at, found in cells.dropna().groupBy(cells.columns).count().collect():
            counts[column][part, at, k] = found
        return counts

    def look_up(rows: DataFrame, tables: list[Array], fold: Column) -> DataFrame:
        return rows.withColumns(
            {
                slot.id: array_to_vector(
                    sql.slice(doubles(table), (fold * size + position) * width + 1, width)
                )
                for slot, table, size, position in zip(made, tables, sizes, positions)
            }
        )

    def out_of_fold(rows: DataFrame) -> DataFrame:
        rows = _with_folds(add_indices(rows), options)
        tables = [
            np.concatenate([_encodings(counts.sum(axis=0) - own, options) for own in counts])
            for counts in count(rows, sql.col(FOLD), options["folds"])
        ]
        return look_up(rows, tables, sql.col(FOLD)).drop(FOLD)

    def in_folds(folds: Json) -> Transform:
        training = folds["training"]
        # The earliest rows are in no fold. They get their own shares, as an unseen category does.
        rest = [part for part, others in enumerate(training) if others is None]

        def encode(counts: Array, others: list[int] | None) -> Array:
            if others is not None:
                return _encodings(counts[others].sum(axis=0), options)
            shares = _encodings(counts[rest].sum(axis=0), options).reshape(-1, width)[-2]
            return np.tile(shares, counts.shape[1])

        def transform(rows: DataFrame) -> DataFrame:
            rows = with_parts(add_indices(rows), folds["assignment"])
            tables = [
                np.concatenate([encode(counts, others) for others in training])
                for counts in count(rows, sql.col(PART), len(training))
            ]
            return look_up(rows, tables, sql.col(PART)).drop(PART, POSITION)

        return transform

    if not learned:
        return Fitted(fitting.layout, state={"categories": [], "encodings": []})
    totals = count(add_indices(fitting.rows), sql.lit(0), 1)
    encodings = [_encodings(counts[0], options) for counts in totals]
    return Fitted(
        fitting.replacing(made),
        lambda rows: look_up(add_indices(rows), encodings, sql.lit(0)),
        transform_training=out_of_fold,
        transform_in_folds=in_folds,
        unseen=[
            (name, position == size - 2, slot.values)
            for (name, slot), position, size in zip(fitting.columns, positions, sizes)
        ],
        state={"categories": [one.categories for one in learned], "encodings": encodings},
        **handling(options, [sql.col(id_) == len(one.texts) for id_, one in vocabularies.items()]),
    )
