"""What a stage is given, and what it gives back."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as sql

from ..errors import reject_rows
from ..frame import Frame, Layout, Slot
from ..mailbox import Json

Transform = Callable[[DataFrame], DataFrame]


@dataclass(frozen=True)
class Fitting:
    frame: Frame
    """The rows to learn from."""
    options: Json
    prefix: str
    """It starts the ids of this stage's columns."""

    @property
    def rows(self) -> DataFrame:
        return self.frame.rows

    @property
    def layout(self) -> Layout:
        return self.frame.layout

    @property
    def columns(self) -> list[tuple[str, Slot]]:
        """Those that `columns`, or else `column`, names."""
        names = self.options["columns"] if "columns" in self.options else [self.options["column"]]
        return [(name, self.layout[name]) for name in names]

    @property
    def source(self) -> Slot:
        return self.layout[self.options["column"]]

    def new_id(self, purpose: str, number: int = 0) -> str:
        return f"{self.prefix}_{purpose}{number}"

    def replacing(self, made: Sequence[Slot]) -> Layout:
        """The layout once each of `columns` is replaced, or has its result named by `as`."""
        names = self.options.get("as") or [name for name, _ in self.columns]
        return {**self.layout, **dict(zip([names] if isinstance(names, str) else names, made))}

    def reject(self, name: str, invalid: Column) -> None:
        """Raises if a row has a value in this column that the stage cannot learn from."""
        reject_rows(self.rows, invalid, {name: self.layout[name]})

    def require_values(self, name: str, count: int) -> None:
        """Raises for a column in which `count` values were found, if that is none."""
        if count == 0:
            self.reject(name, sql.lit(True))


@dataclass(frozen=True)
class Fitted:
    layout: Layout
    transform: Transform = lambda rows: rows
    """It fails on no row, because Spark may move a later filter ahead of it."""
    invalid: Sequence[Column] = ()
    """A row for which any of these holds is an error. They may use the added columns."""
    skip: Sequence[Column] = ()
    """As `invalid`, but the row is left out."""
    state: Json | None = None
    transform_training: Transform | None = None
    """Replaces `transform` for the training rows."""
    transform_in_folds: Callable[[Json], Transform] | None = None
    """Gives `transform_training` for folds that the host has drawn."""
    is_cached: bool = False
    """The transforms leave out or repeat rows, or are too slow to run more than once."""
    unseen: Sequence[tuple[str, Column, Column]] = ()
    """For a column's name: whether a row has a value that training did not, and that value."""
    findings: Sequence[Json] = ()
    """What may deserve a warning, each with a `code` and `data`."""


def handling(options: Json, conditions: Sequence[Column]) -> Json:
    """The fields of `Fitted` that carry out `handleInvalid`."""
    fields: dict[str, Json] = {"error": {"invalid": conditions}, "skip": {"skip": conditions}}
    return fields.get(options["handleInvalid"], {})
