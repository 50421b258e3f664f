"""A DataFrame, and where the user's columns are in it.

Spark parses column names (dots, backticks) and ignores their case, so it only ever sees ours.
"""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as sql

from .mailbox import Json
from .vectors import stored_entries, stored_values

ROW = "row"
"""Each row's number in the input, from 0. A test file's rows count on from the data's."""

CLASS = "class"
"""Each row's class, by index; null where its label is missing."""

UNKNOWN_CLASS = -1
"""For a label that is none of the classes."""

FEATURES = "features"


@dataclass(frozen=True)
class Slot:
    """One of the user's columns. Numbers are doubles, and a missing value is null."""

    id: str
    type: str
    width: int = 1
    arities: Mapping[int, int] = field(default_factory=dict)
    """For the entries that are category indices, by position: how many categories they have."""
    sort_id: str | None = None
    """For text that Spark would read as another type: the column that holds it in that type."""
    not_number: Json | None = None
    """For text that is mostly numbers: the first cell that is not, and the share that are."""
    reading: Json | None = None
    """How the numbers were stored, as in `ColumnReading` of libs/core/table."""

    @property
    def values(self) -> Column:
        return sql.col(self.id)

    @property
    def cells(self) -> Column:
        """The values as JSON can hold them: a vector as its stored entries."""
        return stored_entries(self.values) if self.type == "vector" else self.values

    @property
    def attributes(self) -> Json:
        """The metadata from which Spark learns a vector's width, and its categorical entries."""
        nominal = [{"idx": entry, "num_vals": count} for entry, count in self.arities.items()]
        entries = {"attrs": {"nominal": nominal}} if nominal else {}
        return {"ml_attr": {"num_attrs": self.width, **entries}}

    @property
    def is_missing(self) -> Column:
        if self.type != "vector":
            return self.values.isNull()
        return self.values.isNull() | sql.exists(stored_values(self.values), sql.isnan)


Layout = dict[str, Slot]


@dataclass(frozen=True)
class Frame:
    rows: DataFrame
    layout: Layout
    count: int
    kept: tuple[str, ...] = ()
    """The ids of columns that stay after a stage has replaced them, because splits read them."""

    def cached(self) -> Frame:
        """Only the columns of the layout, in the order that `randomSplit` is to sort them by."""
        slots = self.layout.values()
        ids = [*(slot.sort_id or slot.id for slot in slots), ROW, *(s.id for s in slots), CLASS]
        ids += self.kept
        present = set(self.rows.columns)
        rows = self.rows.select([id_ for id_ in dict.fromkeys(ids) if id_ in present]).persist()
        return replace(self, rows=rows, count=rows.count())

    def with_classes(self, label: str, classes: list[object]) -> Frame:
        slot = self.layout[label]
        known = constants(classes, slot.type)
        position = sql.call_function("array_position", known, slot.values)
        return replace(self, rows=self.rows.withColumn(CLASS, position.cast("int") - 1))


SQL_TYPES = {"number": "double", "text": "string", "boolean": "boolean"}


def constants(values: list[object], type_: str) -> Column:
    """A constant array of one of the user's types."""
    return sql.from_json(sql.lit(json.dumps(values)), f"array<{SQL_TYPES[type_]}>")


def is_not_finite(number: Column) -> Column:
    return sql.isnan(number) | (sql.abs(number) == float("inf"))


def not_finite(slot: Slot) -> Column:
    """Whether a number, a boolean or any entry of a vector is missing or infinite."""
    if slot.type == "vector":
        return slot.values.isNull() | sql.exists(stored_values(slot.values), is_not_finite)
    return slot.values.isNull() | is_not_finite(slot.values.cast("double"))


def class_counts(rows: DataFrame, classes: int) -> list[int]:
    found = dict(map(tuple, rows.groupBy(CLASS).count().collect()))
    return [found.get(k, 0) for k in range(classes)]
