"""How large the features are, for the warning that they need scaling."""

from __future__ import annotations

from pyspark.ml.stat import Summarizer
from pyspark.sql import functions as sql

from ..frame import FEATURES
from ..mailbox import Json
from .model import TrainingSet

TOO_LARGE = 20
TOO_SMALL = 1e-3


def scale_findings(data: TrainingSet, model: str) -> list[Json]:
    """The rule of `isUnscaled` in libs/models/neural/inputs/scale.ts."""
    summary = Summarizer.metrics("count", "numNonZeros", "normL2").summary(sql.col(FEATURES))
    rows, counts, norms = data.rows.select(summary).collect()[0][0]
    is_unscaled = any(
        norm / rows**0.5 > TOO_LARGE or norm / count**0.5 < TOO_SMALL
        for count, norm in zip(counts.toArray(), norms.toArray())
        if count > 0
    )
    return [{"code": "unscaled-inputs", "data": {"subject": model}}] if is_unscaled else []
