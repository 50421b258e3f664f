"""`index` and `oneHot`."""

from __future__ import annotations

from pyspark.ml.feature import OneHotEncoder
from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as sql

from ..frame import Slot
from ..mailbox import Json
from ..vectors import array_to_vector
from .stage import Fitted, Fitting, Transform, handling
from .vocabulary import indexing, learn_vocabularies

MAX_CATEGORIES = 1_000_000


def _is_index_below(slot: Slot, count: int) -> Column:
    return slot.values.between(0, count - 1) & (slot.values == sql.rint(slot.values))


class _Indexer:
    """Gives each of a stage's columns an index. `handleInvalid` is applied afterwards."""

    def __init__(self, fitting: Fitting, *, numbers_are_indices: bool) -> None:
        self._fitting = fitting
        self._findings: list[Json] = []
        options = fitting.options
        self._pools = "minCount" in options or "maxCategories" in options
        self.ids = [fitting.new_id("index", i) for i in range(len(fitting.columns))]
        self._columns = dict(zip(self.ids, fitting.columns))
        names = {
            id_: name
            for id_, (name, slot) in self._columns.items()
            if self._pools or not (numbers_are_indices and slot.type == "number")
        }
        self._learned = dict(zip(names, learn_vocabularies(fitting, [*names.values()], options)))
        self._add_learned = indexing(self._learned)
        self._counts = {
            id_: len(self._learned[id_].texts) if id_ in names else self._count_indices(*column)
            for id_, column in self._columns.items()
        }

    def _count_indices(self, name: str, slot: Slot) -> int:
        """Unless `index` made the numbers, Spark takes every whole number up to the largest."""
        if slot.arities:
            return slot.arities[0]
        self._fitting.reject(name, ~_is_index_below(slot, MAX_CATEGORIES))
        summary = self._fitting.rows.select(sql.max(slot.id), sql.count_distinct(slot.id))
        largest, distinct = summary.collect()[0]
        self._fitting.require_values(name, distinct)
        data = {"column": name, "distinct": distinct, "slots": int(largest) + 1}
        self._findings.append({"code": "onehot-integer-codes", "data": data})
        return int(largest) + 1

    def size(self, id_: str) -> int:
        has_extra = self._pools or self._fitting.options["handleInvalid"] == "keep"
        return self._counts[id_] + int(has_extra)

    def add_indices(self, rows: DataFrame) -> DataFrame:
        given = {
            id_: sql.when(_is_index_below(slot, self._counts[id_]), slot.values).otherwise(
                float(self._counts[id_])
            )
            for id_, (_, slot) in self._columns.items()
            if id_ not in self._learned
        }
        return self._add_learned(rows).withColumns(given)

    def fitted(self, made: list[Slot], transform: Transform) -> Fitted:
        invalid = [
            slot.is_missing if self._pools else sql.col(id_) == self._counts[id_]
            for id_, (_, slot) in self._columns.items()
        ]
        # A value that training pooled has no index either, and is not worth a report.
        unseen = [
            (name, ~slot.is_missing & (sql.col(id_) == self._counts[id_]), slot.values)
            for id_, (name, slot) in self._columns.items()
            if not (id_ in self._learned and self._learned[id_].pooled)
        ]
        state: Json = {
            "categories": [
                self._learned[id_].categories if id_ in self._learned else count
                for id_, count in self._counts.items()
            ]
        }
        if self._pools:
            state["pooled"] = [one.pooled for one in self._learned.values()]
        return Fitted(
            self._fitting.replacing(made),
            transform,
            state=state,
            unseen=unseen,
            findings=self._findings,
            **handling(self._fitting.options, invalid),
        )


def fit_index(fitting: Fitting) -> Fitted:
    indexer = _Indexer(fitting, numbers_are_indices=False)
    made = [Slot(id_, "number", arities={0: indexer.size(id_)}) for id_ in indexer.ids]
    return indexer.fitted(made, indexer.add_indices)


def fit_one_hot(fitting: Fitting) -> Fitted:
    indexer = _Indexer(fitting, numbers_are_indices=True)
    made = [
        Slot(fitting.new_id("hot", i), "vector", indexer.size(id_) - fitting.options["dropLast"])
        for i, id_ in enumerate(indexer.ids)
    ]
    # Spark's encoder takes its width from this metadata, and makes the last category all zeros.
    inputs = {
        slot.id: sql.least(sql.col(id_), sql.lit(float(slot.width))).alias(
            f"{slot.id}_input",
            metadata={"ml_attr": {"type": "nominal", "num_vals": slot.width + 1}},
        )
        for id_, slot in zip(indexer.ids, made)
        if slot.width > 0
    }
    encoder = OneHotEncoder(inputCols=[f"{id_}_input" for id_ in inputs], outputCols=list(inputs))
    # It rejects a column of one category, whose vectors have no entries.
    nothing = array_to_vector(sql.array().cast("array<double>"))
    empty = {slot.id: nothing for slot in made if slot.width == 0}

    def encode(rows: DataFrame) -> DataFrame:
        rows = indexer.add_indices(rows).select("*", *inputs.values()).withColumns(empty)
        return encoder.fit(rows).transform(rows) if inputs else rows

    return indexer.fitted(made, encode)
