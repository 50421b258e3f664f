"""Each run's training and test rows."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from pyspark.sql import DataFrame

from .mailbox import Json
from .mistake import Mistake, blame


@dataclass(frozen=True)
class Split:
    train: DataFrame
    test: DataFrame
    title: str
    seed: int | None = None


@contextmanager
def cached(rows: DataFrame) -> Iterator[DataFrame]:
    try:
        yield rows.persist()
    finally:
        rows.unpersist()


@contextmanager
def split_of(loop: Json, run: int, data: DataFrame, test: DataFrame | None) -> Iterator[Split]:
    """`randomSplit` sorts by every column, so the user's must come first in `data`."""
    title = f"run {run + 1} of {loop['runs']}"
    if loop["name"] != "holdout":
        yield Split(data, data if test is None else test, title)
        return
    seed = loop["options"]["seed"] + run
    title += f", seed {seed}"
    parts = data.randomSplit([float(weight) for weight in loop["options"]["weights"]], seed)
    with cached(parts[0]) as train, cached(parts[1]) as held_out:
        with blame("loop", loop, title):
            for name, part in [("training", train), ("test", held_out)]:
                if part.isEmpty():
                    message = f"Splitting with seed {seed} leaves the {name} part empty"
                    raise Mistake(message, f"Give the {name} part more weight.", ["weights"])
        yield Split(train, held_out, title, seed)
