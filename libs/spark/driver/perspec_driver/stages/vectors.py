"""`assemble`, `pca` and `standardScale`."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from pyspark.ml.feature import PCA, ElementwiseProduct, StandardScaler, VectorAssembler
from pyspark.ml.linalg import Vectors
from pyspark.sql import Column, DataFrame

from ..layout import Slot
from ..mailbox import Json
from ..mistake import Mistake, enforce, quoted
from .stage import Fitted, Fitting, finite

NEARLY = 1 - 1e-9
"""Entries this near in size count as equal, so that rounding cannot choose a component's sign."""


def _with_width(slot: Slot, name: str) -> Column:
    """Spark's assembler reads a vector's width from its metadata."""
    if slot.type != "vector":
        return slot.values.cast("double").alias(name, metadata={})
    return slot.values.alias(name, metadata={"ml_attr": {"num_attrs": slot.width}})


def fit_assemble(fitting: Fitting) -> Fitted:
    slots = [slot for _, slot in fitting.columns if slot.width > 0]
    parts = {fitting.new_id("part", i): slot for i, slot in enumerate(slots)}
    made = Slot(fitting.new_id("vector"), "vector", sum(slot.width for slot in slots))
    assembler = VectorAssembler(inputCols=list(parts), outputCol=made.id, handleInvalid="keep")
    sized = [_with_width(slot, name) for name, slot in parts.items()]
    return Fitted(
        {**fitting.layout, fitting.options["as"]: made},
        lambda rows: assembler.transform(rows.select("*", *sized)),
        checks=[finite(name, slot) for name, slot in fitting.columns],
    )


def _checked_input(fitting: Fitting) -> Slot:
    name = fitting.options["column"]
    enforce(fitting.rows, [finite(name, fitting.layout[name])])
    return fitting.layout[name]


def _fitted(
    fitting: Fitting, made: Slot, add_columns: Callable[[DataFrame], DataFrame], state: Json
) -> Fitted:
    name = fitting.options["column"]
    layout = {**fitting.layout, fitting.options.get("as") or name: made}
    return Fitted(layout, add_columns, [finite(name, fitting.layout[name])], state=state)


def fit_pca(fitting: Fitting) -> Fitted:
    source, k = _checked_input(fitting), fitting.options["k"]
    if k > source.width:
        message = f"k is {k}, but {quoted(fitting.options['column'])} is {source.width} wide"
        raise Mistake(message, "Lower k, or leave pca out.", ["k"])
    if len(fitting.rows.select(source.id).head(2)) < 2:
        raise Mistake("pca cannot learn from one row", "Give it more.")
    projected, made = fitting.new_id("projected"), Slot(fitting.new_id("vector"), "vector", k)
    model = PCA(k=k, inputCol=source.id, outputCol=projected).fit(fitting.rows)
    components = model.pc.toArray().T
    # Spark's signs are arbitrary. Here each component's first largest entry is positive.
    signs = [np.sign(c[np.argmax(np.abs(c) >= np.abs(c).max() * NEARLY)]) for c in components]
    turn = ElementwiseProduct(
        scalingVec=Vectors.dense(signs), inputCol=projected, outputCol=made.id
    )
    state = {"components": [sign * component for sign, component in zip(signs, components)]}
    return _fitted(fitting, made, lambda rows: turn.transform(model.transform(rows)), state)


def fit_standard_scale(fitting: Fitting) -> Fitted:
    source = _checked_input(fitting)
    if source.width == 0:
        return _fitted(
            fitting, source, lambda rows: rows, {"mean": np.zeros(0), "std": np.zeros(0)}
        )
    made = Slot(fitting.new_id("vector"), "vector", source.width)
    model = StandardScaler(
        withMean=fitting.options["withMean"],
        withStd=fitting.options["withStd"],
        inputCol=source.id,
        outputCol=made.id,
    ).fit(fitting.rows)
    state = {"mean": model.mean.toArray(), "std": model.std.toArray()}
    return _fitted(fitting, made, model.transform, state)
