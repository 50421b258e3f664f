"""What to read, as the local process has planned it."""

from __future__ import annotations

from dataclasses import dataclass

from pyspark.sql import DataFrameReader, SparkSession

from ..frame import Layout, Slot
from ..mailbox import Json


@dataclass(frozen=True)
class Source:
    files: list[str]
    options: Json
    constants: list[Json]
    """Columns with one value for each file: their `name`, `type` and `values`."""
    prefix: str
    """It starts the ids of the columns."""
    first_row: int
    in_file_order: bool
    """Otherwise the rows stay in Spark's order, which has the largest files first."""
    like: Layout | None
    """For a test file: the training data, whose types and ids its columns take."""

    def reader(self, spark: SparkSession) -> DataFrameReader:
        """One that takes the files' names literally, and makes no columns of their folders."""
        return spark.read.options(__globPaths__=False, recursiveFileLookup=True)

    def slot(self, name: str, position: int | str, found: str, width: int = 1) -> Slot | None:
        """None for a test file's column that the training data does not have."""
        if self.like is None:
            return Slot(f"{self.prefix}_{position}", found, width)
        return self.like.get(name)
