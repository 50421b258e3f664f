"""Mistakes in the user's experiment or data, and the search for rows that hold one."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as sql

from .layout import ROW
from .mailbox import Json


class Mistake(Exception):
    """Becomes a `UserError` in the local process."""

    def __init__(self, message: str, hint: str, option: Sequence[str | int] = ()) -> None:
        super().__init__(message)
        self.problem: Json = {"message": message, "hint": hint, "option": list(option)}


def quoted(text: str) -> str:
    return json.dumps(text if len(text) <= 60 else f"{text[:57]}...", ensure_ascii=False)


@contextmanager
def blame(kind: str, call: Json, run: str | None) -> Iterator[None]:
    """Adds to a mistake who found it, and where the experiment calls for them."""
    try:
        yield
    except Mistake as mistake:
        who = ", ".join(filter(None, [f"{kind} {quoted(call['name'])}", run]))
        mistake.problem["message"] += f" ({who})"
        mistake.problem["option"] = [*call["at"], *mistake.problem["option"]]
        raise


@dataclass(frozen=True)
class Check:
    """A fault that a row may have. Spark's own exceptions would not say in which row."""

    column: str
    is_faulty: Column
    shown: Column
    explain: Callable[[str | None], Mistake]


def enforce(rows: DataFrame, checks: Sequence[Check]) -> None:
    """Raises for the first row that has a fault."""
    if not checks:
        return
    faults = [
        sql.when(
            check.is_faulty,
            sql.struct(sql.lit(i).alias("check"), check.shown.cast("string").alias("shown")),
        )
        for i, check in enumerate(checks)
    ]
    marked = rows.select(ROW, sql.coalesce(*faults).alias("fault"))
    found = marked.where(sql.col("fault").isNotNull()).first()
    if found is None:
        return
    check = checks[found.fault.check]
    mistake = check.explain(found.fault.shown)
    mistake.problem["cell"] = {"row": found[ROW], "column": check.column}
    raise mistake
