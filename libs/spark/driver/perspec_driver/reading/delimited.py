"""CSV. The dialect comes from a sample; the types are settled here, from every cell."""

from __future__ import annotations

from dataclasses import replace

from pyspark.sql import Column, DataFrame, Row, SparkSession
from pyspark.sql import functions as sql

from ..layout import ROW, Slot
from ..mailbox import Json
from ..mistake import Check, Mistake, enforce, quoted
from .cells import read_cells
from .spelling import GAPS, WORDS, Spelling, type_of
from .table import Source, Table, numbered, table_of

Census = dict[str, Row]
"""For each kind of cell in a column: how many there are (`cells`), and the `first`."""


def _take_census(rows: DataFrame, spellings: list[Spelling]) -> list[Census]:
    cells = sql.posexplode(sql.array(*[spelling.cell for spelling in spellings]))
    long = rows.select(ROW, cells.alias("position", "cell"))
    # Most columns are spelt alike, and one expression for all of those keeps Spark's plan small.
    position, cell = sql.col("position"), sql.col("cell")
    kind = Spelling(cell, spellings[0].decimal, None).kind
    for markers in {tuple(one.markers) for one in spellings if one.markers is not None}:
        alike = [i for i, one in enumerate(spellings) if one.markers == list(markers)]
        own = Spelling(cell, spellings[0].decimal, list(markers)).kind
        kind = sql.when(position.isin(alike), own).otherwise(kind)
    counted = long.groupBy(position, kind.alias("kind")).agg(
        sql.count("*").alias("cells"),
        sql.min(ROW).alias(ROW),
        sql.min_by(sql.substring(cell, 1, 200), ROW).alias("first"),
    )
    found: list[Census] = [{} for _ in spellings]
    for one in counted.collect():
        found[one.position][one.kind] = one
    return found


def _not_number(census: Census) -> Json | None:
    words = [one for kind, one in census.items() if kind in WORDS]
    others = sum(one.cells for one in words)
    numbers = sum(one.cells for kind, one in census.items() if kind not in WORDS | GAPS)
    if not 0 < others <= numbers:
        return None
    odd = min(words, key=lambda one: one[ROW])
    share = 1 if others == 1 else numbers / (numbers + others)
    return {"row": odd[ROW], "text": odd.first, "share": share}


def _refuse_garbled(name: str, census: Census, encoding: str) -> None:
    if "garbled" in census:
        raise Mistake(
            f"{quoted(census['garbled'].first)} in column {quoted(name)} is not {encoding} text",
            "Set encoding, such as windows-1252 or gbk; to keep such text as it is, utf-8.",
        )


def _fits(name: str, spelling: Spelling, wanted: str, why: str) -> Check:
    def explain(cell: str | None) -> Mistake:
        what = "a number" if wanted == "number" else "true or false"
        message = f"{quoted(cell or '')} in column {quoted(name)} is not {what}, {why}"
        return Mistake(message, "Correct the cell, or leave it empty if it has no value.")

    fits = spelling.is_number if wanted == "number" else spelling.truth.isNotNull()
    return Check(name, ~fits & ~spelling.is_gap, spelling.cell, explain)


def read_csv(spark: SparkSession, source: Source) -> Table:
    options = source.options
    rows, cells = read_cells(spark, source)
    rows = numbered(rows, source.first_row)
    spellings = [
        Spelling(cell, options["decimal"], markers)
        for cell, markers in zip(cells, options["markers"])
    ]
    columns: dict[str, tuple[Slot, Column]] = {}
    not_numbers: dict[str, Json] = {}
    checks = []
    described = zip(options["names"], options["types"], spellings, _take_census(rows, spellings))
    for i, (name, declared, spelling, census) in enumerate(described):
        found = type_of(set(census))
        slot = source.slot(name, i, declared or found)
        if slot is None:
            continue
        if options["encodingIsGuess"]:
            _refuse_garbled(name, census, options["encoding"])
        if slot.type == "text":
            if odd := _not_number(census):
                not_numbers[name] = odd
            columns[name] = (slot, spelling.text)
            continue
        if slot.type != found:
            why = "as types asks" if source.like is None else "as in the training data"
            checks.append(_fits(name, spelling, slot.type, why))
        columns[name] = (slot, spelling.number if slot.type == "number" else spelling.truth)
    enforce(rows, checks)
    return replace(table_of(rows, columns), not_numbers=not_numbers)
