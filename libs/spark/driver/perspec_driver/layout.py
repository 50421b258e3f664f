"""Where a user's columns are in a DataFrame.

Spark parses column names (dots, backticks) and ignores their case, so it only ever sees ours.
"""

from __future__ import annotations

from dataclasses import dataclass

from pyspark.sql import Column
from pyspark.sql import functions as sql

ROW = "row"
"""Each row's number, from 0 in file order. A test file's rows count on from the data's."""

CLASS = "class"
"""Each row's class, by index; null where its label is missing or is none of the classes."""

FEATURES = "features"


@dataclass(frozen=True)
class Slot:
    """One of the user's columns. Numbers are doubles, and a missing value is null."""

    id: str
    type: str
    width: int = 1
    categories: int | None = None
    """For numbers that are category indices: how many there are."""

    @property
    def values(self) -> Column:
        return sql.col(self.id)

    @property
    def is_missing(self) -> Column:
        if self.type != "vector":
            return self.values.isNull()
        return self.values.isNull() | sql.exists(stored_values(self.values), sql.isnan)


Layout = dict[str, Slot]


def stored_values(vector: Column) -> Column:
    """A vector's entries, without the zeros of a sparse one."""
    return sql.unwrap_udt(vector)["values"]


def stored_entries(vector: Column) -> Column:
    """As `stored_values`, each with its `index` and `value`."""
    indices = sql.unwrap_udt(vector)["indices"]

    def entry(value: Column, at: Column) -> Column:
        return sql.struct(sql.coalesce(indices[at], at).alias("index"), value.alias("value"))

    return sql.transform(stored_values(vector), entry)


def is_not_finite(number: Column) -> Column:
    return sql.isnan(number) | (sql.abs(number) == float("inf"))
