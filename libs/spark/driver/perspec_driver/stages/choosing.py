"""The stages that only choose columns or rows. Spark itself prunes the columns that go unused."""

from __future__ import annotations

from .stage import Fitted, Fitting


def keep_all_columns(fitting: Fitting) -> Fitted:
    """For `drop` and `select`: the compiler has made sure that no later stage names the rest."""
    return Fitted(fitting.layout)


def fit_drop_missing(fitting: Fitting) -> Fitted:
    return Fitted(fitting.layout, skip=[slot.is_missing for _, slot in fitting.columns])
