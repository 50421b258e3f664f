"""How large the features are, for the warning that they need scaling."""

from __future__ import annotations

from pyspark.ml.stat import Summarizer
from pyspark.sql import functions as sql

from ..layout import FEATURES
from ..mailbox import Json
from .model import TrainingSet


def scale_warnings(
    data: TrainingSet, message: str, least: float, most: float, *, zeros_dilute: bool
) -> list[Json]:
    """A feature's size is the root mean square of its values that are not 0.

    With `zeros_dilute`, it counts as too large only if it is so over all rows.
    """
    summary = Summarizer.metrics("count", "numNonZeros", "normL2").summary(sql.col(FEATURES))
    rows, counts, norms = data.rows.select(summary).collect()[0][0]
    is_unscaled = any(
        norm / count**0.5 < least or norm / (rows if zeros_dilute else count) ** 0.5 > most
        for count, norm in zip(counts.toArray(), norms.toArray())
        if count > 0
    )
    return [{"code": "unscaled-inputs", "message": message}] if is_unscaled else []
