"""Finds the first cell that cannot be read."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as sql

from ..errors import UserError
from ..frame import ROW
from ..mailbox import Json


@dataclass(frozen=True)
class Check:
    invalid: Column
    cell: Column
    """The error gets it as its `text`."""
    code: str
    data: Json


def enforce(rows: DataFrame, checks: Sequence[Check]) -> None:
    if not checks:
        return
    failures = [
        sql.when(
            check.invalid,
            sql.struct(sql.lit(i).alias("i"), check.cell.cast("string").alias("text")),
        )
        for i, check in enumerate(checks)
    ]
    found = rows.select(ROW, sql.coalesce(*failures).alias("failure")).dropna().orderBy(ROW).first()
    if found is not None:
        row, (i, text) = found
        raise UserError(checks[i].code, row=row, text=text, **checks[i].data)
