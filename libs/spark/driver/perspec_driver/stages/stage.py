"""What a stage is given, and what it gives back."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as sql

from ..layout import Layout, Slot, is_not_finite, stored_values
from ..mailbox import Json
from ..mistake import Check, Mistake, quoted


@dataclass(frozen=True)
class Fitting:
    rows: DataFrame
    """The rows to learn from."""
    layout: Layout
    options: Json
    position: int
    """The stage's place in its pipeline."""

    def new_id(self, purpose: str, number: int = 0) -> str:
        return f"stage{self.position}_{purpose}{number}"

    @property
    def columns(self) -> list[tuple[str, Slot]]:
        return [(name, self.layout[name]) for name in self.options["columns"]]

    def replacing(self, made: Sequence[Slot]) -> Layout:
        """The layout once each of `columns` is replaced, or has its result named by `as`."""
        names = self.options.get("as") or self.options["columns"]
        return {**self.layout, **dict(zip([names] if isinstance(names, str) else names, made))}


@dataclass(frozen=True)
class Fitted:
    layout: Layout
    add_columns: Callable[[DataFrame], DataFrame] = lambda rows: rows
    """It fails on no row, because Spark may move a later filter ahead of it."""
    checks: Sequence[Check] = ()
    """These and `skip` may use the added columns."""
    skip: Sequence[Column] = ()
    """A row for which any of these holds is left out."""
    state: Json | None = None


def no_values(name: str) -> Mistake:
    message = f"The column {quoted(name)} has no value in any training row"
    return Mistake(message, "Leave it out of columns.")


def finite(name: str, slot: Slot, *, may_be_missing: bool = False) -> Check:
    """The check that a column of numbers, booleans or vectors has only finite values."""
    if slot.type == "vector":
        is_odd = sql.exists(stored_values(slot.values), is_not_finite)
    else:
        is_odd = is_not_finite(slot.values.cast("double"))

    def explain(is_missing: str | None) -> Mistake:
        subject = f"A value of {quoted(name)}"
        if is_missing != "true":
            return Mistake(f"{subject} is infinite", "Correct the value, or remove the row.")
        hint = "Fill the gaps with impute, or leave such rows out with dropMissing, first."
        return Mistake(f"{subject} is missing", hint)

    is_faulty = is_odd if may_be_missing else slot.values.isNull() | is_odd
    return Check(name, is_faulty, slot.is_missing, explain)
