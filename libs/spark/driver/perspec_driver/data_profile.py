"""What the compiler needs to know of the data."""

from __future__ import annotations

from pyspark.sql import Column
from pyspark.sql import functions as sql

from .layout import ROW, Slot, stored_entries
from .mailbox import Json
from .reading.table import Table

HEAD_ROWS = 5
MAX_LISTED = 1000
"""A label with more values is refused, and other columns' are not worth a look."""


def _texts(table: Table) -> dict[str, Json]:
    """For each text column: how many `categories` it has, and which, in order, if they are few."""
    names = [name for name, slot in table.layout.items() if slot.type == "text"]
    found: dict[str, Json] = {name: {"categories": 0, "texts": []} for name in names}
    if not names:
        return found
    cells = sql.posexplode(sql.array(*[table.layout[name].values for name in names]))
    long = table.rows.select(ROW, cells.alias("position", "text")).dropna()
    distinct = long.groupBy("position", "text").agg(sql.min(ROW).alias(ROW))
    few = []
    for position, count in distinct.groupBy("position").count().collect():
        found[names[position]]["categories"] = count
        if count <= MAX_LISTED:
            few.append(position)
    listed = distinct.where(sql.col("position").isin(few)).collect()
    for position, text, _ in sorted(listed, key=lambda one: one[ROW]):
        found[names[position]]["texts"].append(text)
    return found


def _label_counts(table: Table, slot: Slot | None) -> list[list[object]]:
    if slot is None or slot.type == "vector":
        return []
    counts = table.rows.select(slot.id).dropna().groupBy(slot.id).count()
    return [list(one) for one in counts.limit(MAX_LISTED + 1).collect()]


def _head(table: Table) -> list[list[object]]:
    """A vector comes as its stored entries."""
    shown = [
        stored_entries(slot.values) if slot.type == "vector" else slot.values
        for slot in table.layout.values()
    ]
    rows = table.rows.where(sql.col(ROW) < HEAD_ROWS).select(ROW, *shown).collect()
    return [list(row)[1:] for row in sorted(rows, key=lambda row: row[0])]


def profile_of(table: Table, label: str) -> Json:
    gaps = [sql.count_if(slot.is_missing) for slot in table.layout.values()]
    texts = _texts(table)
    columns = [
        {
            "name": name,
            "type": slot.type,
            "width": slot.width,
            "missing": missing,
            "notNumber": table.not_numbers.get(name),
            **texts.get(name, {}),
        }
        for (name, slot), missing in zip(table.layout.items(), table.rows.select(gaps).collect()[0])
    ]
    return {
        "rows": table.count,
        "columns": columns,
        "labelCounts": _label_counts(table, table.layout.get(label)),
        "head": _head(table),
    }


def unseen_texts(table: Table, known: dict[str, list[str]]) -> list[Json]:
    """For each column with other texts than the known ones: in how many rows, and the first."""
    names = [name for name in known if name in table.layout]
    if not names:
        return []

    def tally(name: str) -> Column:
        texts = table.layout[name].values
        row = sql.when(~texts.isin(known[name]), sql.col(ROW))
        return sql.struct(sql.count(row), sql.min_by(texts, row))

    tallies = table.rows.select([tally(name) for name in names]).collect()[0]
    return [
        {"name": name, "rows": rows, "example": example}
        for name, (rows, example) in zip(names, tallies)
        if rows > 0
    ]
