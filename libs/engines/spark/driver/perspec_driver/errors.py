"""Errors in the user's experiment or data, and the search for rows that have one."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as sql

from .frame import ROW, Layout
from .mailbox import Json


class UserError(Exception):
    """The local process words it, by its code: see `engine/driver_errors.ts`."""

    def __init__(self, code: str, option: Sequence[str | int] = (), **data: Any) -> None:
        super().__init__(code)
        self.problem: Json = {"code": code, "data": data, "option": list(option)}


def any_of(conditions: Sequence[Column]) -> Column:
    """Never null. A chain of ORs over thousands of columns would overflow the JVM's stack."""
    return sql.coalesce(*[sql.when(one, True) for one in conditions], sql.lit(False))


def reject_rows(rows: DataFrame, invalid: Column, columns: Layout) -> None:
    """Raises for the first invalid row. Spark's own exceptions would not say which it is.

    The local process runs the same stage or model on its cells, and so gets the local error.
    """
    found = rows.where(invalid).select(ROW, *[slot.cells for slot in columns.values()]).first()
    if found is None:
        return
    cells = [
        {"name": name, "type": slot.type, "width": slot.width, "value": value}
        for (name, slot), value in zip(columns.items(), found[1:])
    ]
    raise UserError("invalid-row", row=found[0], cells=cells)
