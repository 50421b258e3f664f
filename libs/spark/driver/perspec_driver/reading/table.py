"""Rows as they were read, numbered in file order."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from pyspark.sql import Column, DataFrame, Window
from pyspark.sql import functions as sql

from ..layout import ROW, Layout, Slot
from ..mailbox import Json

FILE = "file"
OFFSET = "offset"
"""The byte at which a row's piece of its file starts."""
ORDINAL = "ordinal"


@dataclass(frozen=True)
class Table:
    rows: DataFrame
    """The user's columns in their order, and then `ROW`."""
    layout: Layout
    count: int
    not_numbers: dict[str, Json] = field(default_factory=dict)
    """For text that is mostly numbers: the first cell that is not, and the share that are."""


@dataclass(frozen=True)
class Source:
    path: str
    options: Json
    like: Table | None
    """For a test file: the training data, whose types and ids its columns take."""

    @property
    def first_row(self) -> int:
        return 0 if self.like is None else self.like.count

    def slot(self, name: str, position: int, found: str, width: int = 1) -> Slot | None:
        """None for a test file's column that the training data does not have."""
        if self.like is None:
            return Slot(f"column{position}", found, width)
        return self.like.layout.get(name)


def with_origin(rows: DataFrame, ids: Sequence[str]) -> DataFrame:
    """Renames the columns of a file source, and adds the piece of a file that each row is from."""
    origin = rows.select("*", "_metadata.file_path", "_metadata.file_block_start")
    return origin.toDF(*ids, FILE, OFFSET)


def numbered(rows: DataFrame, first: int) -> DataFrame:
    """Adds `ROW`. Spark reads the largest files first, so its own order will not do."""
    rows = rows.withColumn(ORDINAL, sql.monotonically_increasing_id())
    pieces = rows.groupBy(FILE, OFFSET).agg(
        sql.count("*").alias("size"), sql.min(ORDINAL).alias("start")
    )
    size = sql.col("size")
    before = sql.sum(size).over(Window.orderBy(FILE, OFFSET)) - size
    shifts = pieces.select(FILE, OFFSET, (before - sql.col("start") + first).alias("shift"))
    joined = rows.join(sql.broadcast(shifts.persist()), [FILE, OFFSET], "left")
    return joined.withColumn(ROW, sql.col(ORDINAL) + sql.col("shift"))


def table_of(rows: DataFrame, columns: dict[str, tuple[Slot, Column]]) -> Table:
    """Keeps the values of these columns on the cluster, for all that follows."""
    typed = rows.select(*[values.alias(slot.id) for slot, values in columns.values()], ROW)
    if len(rows.inputFiles()) != 1:
        typed = typed.sortWithinPartitions(ROW)
    layout = {name: slot for name, (slot, _) in columns.items()}
    return Table(typed, layout, typed.persist().count())
