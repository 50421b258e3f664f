"""Cuts a frame into training, validation and test rows."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from pyspark.sql import DataFrame
from pyspark.sql import functions as sql

from .frame import CLASS, ROW, Frame
from .jvm import java
from .partitions import with_positions

POSITION = "position"
PART = "part"
CHUNK_ROWS = 256


def _part(frame: Frame, rows: DataFrame) -> Frame:
    return replace(frame, rows=rows).cached()


def random_split(frame: Frame, weights: list[float], seed: int) -> list[Frame]:
    parts = frame.rows.randomSplit([float(weight) for weight in weights], seed)
    return [_part(frame, rows) for rows in parts]


def split_keys(frame: Frame, ids: list[str], start: int, end: int) -> list[list[Any]]:
    """For a loop that runs locally: `ROW`, `CLASS` and these columns, in a range of positions."""
    columns = [ROW, CLASS, *ids]
    rows = with_positions(frame.rows, POSITION).where(sql.col(POSITION).between(start, end - 1))
    return [list(column) for column in zip(*rows.select(columns).collect())]


def with_parts(rows: DataFrame, assignment: str) -> DataFrame:
    """Adds `POSITION` and `PART`. For each position, `assignment` has "0" plus its part."""
    spark = rows.sparkSession
    # `createDataFrame` would need Python on the executors, and a literal would bloat every plan.
    chunks = ",".join(assignment[i : i + CHUNK_ROWS] for i in range(0, len(assignment), CHUNK_ROWS))
    dataset = spark._jsparkSession.createDataset(
        [chunks], java().org.apache.spark.sql.Encoders.STRING()
    )
    lookup = DataFrame(dataset.toDF(), spark).select(
        sql.posexplode(sql.split("value", ",")).alias("chunk", "digits")
    )
    position = sql.col(POSITION)
    joined = with_positions(rows, POSITION).join(
        sql.broadcast(lookup), sql.floor(position / CHUNK_ROWS) == sql.col("chunk"), "left"
    )
    digit = sql.col("digits").substr((position % CHUNK_ROWS + 1).cast("int"), sql.lit(1))
    return joined.withColumn(PART, sql.ascii(digit) - ord("0")).drop("chunk", "digits")


def assigned_split(frame: Frame, assignment: str, parts: int) -> list[Frame]:
    ordered = with_parts(frame.rows, assignment).sortWithinPartitions(ROW, POSITION)
    return [_part(frame, ordered.where(sql.col(PART) == part)) for part in range(parts)]
