"""Rows as they were read, numbered in file order."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from pyspark.sql import Column, DataFrame, Window
from pyspark.sql import functions as sql

from ..errors import UserError
from ..frame import ROW, Frame, Slot, constants
from ..partitions import ORDINAL, with_ordinals
from .files import hadoop_path, hadoop_settings
from .source import Source

FILE = "file"
FILE_INDEX = "file_index"
OFFSET = "offset"
"""The byte at which a row's piece of its file starts."""


@dataclass(frozen=True)
class ReadColumn:
    slot: Slot
    values: Column
    sort_key: Column | None = None
    """For text that Spark would read as another type: the values in that type."""


def with_origin(rows: DataFrame, ids: Sequence[str]) -> DataFrame:
    """Renames the columns of a file source, and adds the piece of a file that each row is from."""
    origin = rows.select("*", "_metadata.file_path", "_metadata.file_block_start")
    return origin.toDF(*ids, FILE, OFFSET)


def _uris(rows: DataFrame, source: Source) -> list[object]:
    """The files as `FILE` spells them."""
    settings, listed = hadoop_settings(rows.sparkSession), rows.inputFiles()
    if len(listed) != len(source.files):
        raise UserError("spark-hidden-files", ["path"])
    paths = [
        path.getFileSystem(settings).makeQualified(path) for path in map(hadoop_path, source.files)
    ]
    return [hadoop_path(path.toString()).toUri().toString() for path in paths]


def numbered(rows: DataFrame, source: Source) -> DataFrame:
    """Adds `ROW` and `FILE_INDEX`. Spark's own order has the largest files first."""
    position = sql.call_function(
        "array_position", constants(_uris(rows, source), "text"), sql.col(FILE)
    )
    index = sql.when(position > 0, position.cast("int") - 1).otherwise(
        sql.raise_error(sql.col(FILE))
    )
    rows = with_ordinals(rows)
    pieces = rows.groupBy(FILE, OFFSET).agg(
        sql.count("*").alias("size"), sql.min(ORDINAL).alias("start")
    )
    size = sql.col("size")
    before = sql.sum(size).over(Window.orderBy(FILE_INDEX, OFFSET)) - size
    shift = (before - sql.col("start") + source.first_row).alias("shift")
    shifts = pieces.withColumn(FILE_INDEX, index).select(FILE, OFFSET, FILE_INDEX, shift)
    joined = rows.join(sql.broadcast(shifts.persist()), [FILE, OFFSET], "left")
    return joined.withColumn(ROW, sql.col(ORDINAL) + sql.col("shift"))


def frame_of(rows: DataFrame, read: dict[str, ReadColumn], source: Source) -> Frame:
    """Keeps these columns and the source's constants on the cluster, for all that follows."""
    columns = dict(read)
    for i, constant in enumerate(source.constants):
        if constant["isFileColumn"] and constant["name"] in read:
            raise UserError("column-exists", column=constant["name"])
        if slot := source.slot(constant["name"], f"file{i}", constant["type"]):
            values = constants(constant["values"], slot.type)[sql.col(FILE_INDEX)]
            columns[constant["name"]] = ReadColumn(slot, values)
    layout, selected = {}, [sql.col(ROW)]
    for name, column in columns.items():
        slot = layout[name] = column.slot
        selected.append(column.values.alias(slot.id))
        if column.sort_key is not None and source.like is None:
            layout[name] = replace(slot, sort_id=f"{slot.id}_key")
            selected.append(column.sort_key.alias(f"{slot.id}_key"))
    typed = rows.select(selected)
    if source.in_file_order and len(source.files) > 1:
        typed = typed.sortWithinPartitions(ROW)
    return Frame(typed, layout, 0).cached()
