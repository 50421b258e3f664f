"""What the compiler and a model file need to know of the data."""

from __future__ import annotations

from typing import Any

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as sql

from .frame import ROW, Frame, is_not_finite
from .mailbox import Json
from .reading.spelling import USUAL_MARKERS
from .vectors import stored_values

MAX_LISTED = 1000
"""A label with more values is rejected, and other columns' are not categories."""

MAX_EXAMPLES = 50


def _examples(distinct: DataFrame, position: int) -> list[str]:
    """Some of many texts, first those that show how the column is written: markers and padding."""
    text = sql.col("text")
    is_marker, is_padded = text.isin("", *USUAL_MARKERS), text.rlike(r"^[ \t]|[ \t]\z")
    own = distinct.where(sql.col("position") == position)
    top = own.orderBy(is_marker.desc(), is_padded.desc(), ROW).limit(MAX_EXAMPLES)
    # The middle of a long text shows nothing.
    ends = sql.regexp_replace(text, r"(?s)^(.{50}).+(.{50})\z", "$1$2")
    return [one[0] for one in top.select(ends).collect()]


def _texts(frame: Frame) -> dict[str, Json]:
    """For each text column: its count of `categories`, and all its `texts` or else examples."""
    names = [name for name, slot in frame.layout.items() if slot.type == "text"]
    found: dict[str, Json] = {name: {"categories": 0, "texts": []} for name in names}
    if not names:
        return found
    cells = sql.posexplode(sql.array(*[frame.layout[name].values for name in names]))
    long = frame.rows.select(ROW, cells.alias("position", "text")).dropna()
    distinct = long.groupBy("position", "text").agg(sql.min(ROW).alias(ROW))
    few = []
    for position, count in distinct.groupBy("position").count().collect():
        found[names[position]]["categories"] = count
        if count <= MAX_LISTED:
            few.append(position)
        else:
            found[names[position]]["texts"] = _examples(distinct, position)
    listed = distinct.where(sql.col("position").isin(few)).collect()
    for position, text, _ in sorted(listed, key=lambda one: one[ROW]):
        found[names[position]]["texts"].append(text)
    return found


def label_counts(frame: Frame, label: str) -> list[list[object]]:
    slot = frame.layout.get(label)
    if slot is None or slot.type == "vector":
        return []
    counts = frame.rows.select(slot.id).dropna().groupBy(slot.id).count()
    return [list(one) for one in counts.limit(MAX_LISTED + 1).collect()]


def profile_of(frame: Frame, label: str) -> Json:
    gaps = frame.rows.select([sql.count_if(slot.is_missing) for slot in frame.layout.values()])
    texts = _texts(frame)
    columns = [
        {"name": name, "missing": missing, **texts.get(name, {})}
        for name, missing in zip(frame.layout, gaps.collect()[0])
    ]
    return {"columns": columns, "labelCounts": label_counts(frame, label)}


def first_rows(frame: Frame, names: list[str], limit: int) -> list[list[Any]]:
    """In the order of the input. Each has its `ROW`, and then its cells."""
    cells = [frame.layout[name].cells for name in names]
    return [list(row) for row in frame.rows.select(ROW, *cells).orderBy(ROW).head(limit)]


def _numbers(frame: Frame, names: list[str]) -> DataFrame:
    """Each finite number with its column's position. A vector's zeros do not count."""

    def entries(name: str) -> Column:
        slot = frame.layout[name]
        if slot.type == "number":
            return sql.array(slot.values)
        return sql.filter(stored_values(slot.values), lambda value: value != 0)

    lists = frame.rows.select(sql.posexplode(sql.array(*map(entries, names))).alias("at", "list"))
    return lists.select("at", sql.explode("list").alias("x")).where(~is_not_finite(sql.col("x")))


def statistics(frame: Frame, names: list[str]) -> list[list[Any]]:
    """For these columns of numbers or vectors: the name, and what tells whether new rows drift."""
    if not names:
        return []
    log = sql.log(sql.abs("x"))
    summary = [sql.min("x"), sql.max("x"), sql.mean(log), sql.stddev_pop(log)]
    found = _numbers(frame, names).groupBy("at").agg(*summary).collect()
    return [[names[at], *figures] for at, *figures in found]
