"""`filter`, `derive`, `dateParts` and `parseNumber`.

Their SQL is never the user's text: `libs/stages/expressions` prints it from a checked expression.
"""

from __future__ import annotations

from pyspark.sql import functions as sql

from ..frame import Slot
from .stage import Fitted, Fitting


def fit_filter(fitting: Fitting) -> Fitted:
    (condition,) = fitting.options["expressions"]
    return Fitted(fitting.layout, skip=[~sql.expr(condition["sql"]).eqNullSafe(True)])


def fit_columns(fitting: Fitting) -> Fitted:
    expressions = fitting.options["expressions"]
    shared = {id_: sql.expr(text) for id_, text in expressions[0].get("shared", {}).items()}
    made = {
        one["as"]: (Slot(fitting.new_id("value", i), one["type"]), sql.expr(one["sql"]))
        for i, one in enumerate(expressions)
    }
    columns = {slot.id: values for slot, values in made.values()}
    return Fitted(
        {**fitting.layout, **{name: slot for name, (slot, _) in made.items()}},
        lambda rows: rows.withColumns(shared).withColumns(columns).drop(*shared),
        # Every later fit would otherwise parse the texts again.
        is_cached=bool(shared),
    )
