"""What a model is given, and what it gives back."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from pyspark.sql import DataFrame

from ..mailbox import Json

PREDICTED = "predicted"
PROBABILITIES = "probabilities"
SCORES = "scores"
"""What to rank rows by. Like the probabilities, an array with an entry for each class."""


@dataclass(frozen=True)
class TrainingSet:
    rows: DataFrame
    """With `CLASS` and `FEATURES`, all finite."""
    width: int
    class_count: int
    positive: int


@dataclass(frozen=True)
class FittedModel:
    state: Json
    history: Json
    warnings: list[Json]
    add_answers: Callable[[DataFrame], DataFrame]
    """Adds `PREDICTED`, `PROBABILITIES` and `SCORES`."""
