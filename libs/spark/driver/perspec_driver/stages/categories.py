"""`index` and `oneHot`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from pyspark.ml.feature import OneHotEncoder, StringIndexer
from pyspark.ml.functions import array_to_vector
from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as sql

from ..layout import Slot
from ..mistake import Check, Mistake, enforce, quoted
from .stage import Fitted, Fitting, no_values

MAX_CATEGORIES = 1_000_000


def _as_text(slot: Slot) -> Column:
    """Ties are ordered by this text, in which a whole number has no `.0`, as in a local run."""
    text = slot.values.cast("string")
    if slot.type != "number":
        return text
    is_whole = (sql.abs(slot.values) < 1e18) & (slot.values == sql.rint(slot.values))
    return sql.when(is_whole, slot.values.cast("long").cast("string")).otherwise(text)


def _from_text(text: str, slot: Slot) -> Any:
    if slot.type == "number":
        return float(text)
    return text == "true" if slot.type == "boolean" else text


def _is_index_below(slot: Slot, count: int) -> Column:
    return slot.values.between(0, count - 1) & (slot.values == sql.rint(slot.values))


def _count_indices(rows: DataFrame, name: str, slot: Slot) -> int:
    """For numbers that `index` did not make, Spark takes every whole number up to the largest."""
    if slot.categories is not None:
        return slot.categories

    def explain(value: str | None) -> Mistake:
        return Mistake(
            f"oneHot takes numbers as indices from 0 to {MAX_CATEGORIES - 1:,}, "
            f"but {quoted(name)} holds {value}",
            "Put index before it, to make each distinct number a category.",
        )

    enforce(rows, [Check(name, ~_is_index_below(slot, MAX_CATEGORIES), _as_text(slot), explain)])
    largest = rows.select(sql.max(slot.id)).collect()[0][0]
    if largest is None:
        raise no_values(name)
    return int(largest) + 1


@dataclass(frozen=True)
class _Coded:
    """One column's categories: its values by index, or a count where they are indices already."""

    name: str
    source: Slot
    id: str
    categories: list[Any] | int

    @property
    def count(self) -> int:
        """Also the index of a missing or unknown value."""
        return self.categories if isinstance(self.categories, int) else len(self.categories)

    def explain(self, value: str | None) -> Mistake:
        if value is None:
            hint = "Set handleInvalid to keep or skip, or use impute or dropMissing first."
            return Mistake(f"A value of {quoted(self.name)} is missing", hint)
        shown = quoted(value) if self.source.type == "text" else value
        return Mistake(
            f"The value {shown} of {quoted(self.name)} was not seen in training",
            "Set handleInvalid to keep (one extra category) or skip (leave such rows out).",
        )


class _Indexer:
    """Gives each of a stage's columns an index. `handleInvalid` is applied afterwards."""

    def __init__(self, fitting: Fitting, *, numbers_are_indices: bool) -> None:
        self._fitting = fitting
        texts = {
            i: _as_text(slot)
            for i, (_, slot) in enumerate(fitting.columns)
            if not (numbers_are_indices and slot.type == "number")
        }
        self._texts = {fitting.new_id("text", i): text for i, text in texts.items()}
        indexer = StringIndexer(
            inputCols=list(self._texts),
            outputCols=[fitting.new_id("index", i) for i in texts],
            stringOrderType=fitting.options["order"],
            handleInvalid="keep",
        )
        self._model = indexer.fit(fitting.rows.withColumns(self._texts)) if texts else None
        labels = dict(zip(texts, self._model.labelsArray)) if self._model else {}
        self.columns = [self._code(i, labels.get(i)) for i in range(len(fitting.columns))]

    def _code(self, position: int, labels: Any) -> _Coded:
        name, slot = self._fitting.columns[position]
        index_id = self._fitting.new_id("index", position)
        if labels is None:
            return _Coded(name, slot, index_id, _count_indices(self._fitting.rows, name, slot))
        if not labels:
            raise no_values(name)
        return _Coded(name, slot, index_id, [_from_text(label, slot) for label in labels])

    def size(self, coded: _Coded) -> int:
        return coded.count + int(self._fitting.options["handleInvalid"] == "keep")

    def add_indices(self, rows: DataFrame) -> DataFrame:
        if self._model:
            rows = self._model.transform(rows.withColumns(self._texts))
        return rows.withColumns(
            {
                coded.id: sql.when(
                    _is_index_below(coded.source, coded.count), coded.source.values
                ).otherwise(float(coded.count))
                for coded in self.columns
                if isinstance(coded.categories, int)
            }
        )

    def fitted(self, made: list[Slot], add_columns: Any) -> Fitted:
        handling = self._fitting.options["handleInvalid"]
        invalid = [
            Check(
                coded.name, sql.col(coded.id) == coded.count, _as_text(coded.source), coded.explain
            )
            for coded in self.columns
        ]
        return Fitted(
            self._fitting.replacing(made),
            add_columns,
            checks=invalid if handling == "error" else [],
            skip=[check.is_faulty for check in invalid] if handling == "skip" else [],
            state={"categories": [coded.categories for coded in self.columns]},
        )


def fit_index(fitting: Fitting) -> Fitted:
    indexer = _Indexer(fitting, numbers_are_indices=False)
    made = [Slot(coded.id, "number", categories=indexer.size(coded)) for coded in indexer.columns]
    return indexer.fitted(made, indexer.add_indices)


def fit_one_hot(fitting: Fitting) -> Fitted:
    indexer = _Indexer(fitting, numbers_are_indices=True)
    made = [
        Slot(fitting.new_id("hot", i), "vector", indexer.size(coded) - fitting.options["dropLast"])
        for i, coded in enumerate(indexer.columns)
    ]
    # Spark's encoder takes its width from this metadata, and makes the last category all zeros.
    places = {
        slot.id: sql.least(sql.col(coded.id), sql.lit(float(slot.width))).alias(
            f"{slot.id}_place",
            metadata={"ml_attr": {"type": "nominal", "num_vals": slot.width + 1}},
        )
        for coded, slot in zip(indexer.columns, made)
        if slot.width > 0
    }
    encoder = OneHotEncoder(inputCols=[f"{id_}_place" for id_ in places], outputCols=list(places))
    # It refuses a column of one category, whose vectors have no entries.
    nothing = array_to_vector(sql.array().cast("array<double>"))
    empty = {slot.id: nothing for slot in made if slot.width == 0}

    def add_columns(rows: DataFrame) -> DataFrame:
        rows = indexer.add_indices(rows).select("*", *places.values()).withColumns(empty)
        return encoder.fit(rows).transform(rows) if places else rows

    return indexer.fitted(made, add_columns)
