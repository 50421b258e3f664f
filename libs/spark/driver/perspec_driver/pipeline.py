"""Fits a pipeline's stages, and sends rows through them."""

from __future__ import annotations

from collections import Counter

from pyspark.sql import DataFrame
from pyspark.sql import functions as sql

from .layout import Layout
from .mailbox import Json
from .mistake import Mistake, blame, enforce
from .stages import STAGES
from .stages.stage import Fitted, Fitting


def _apply(fitted: Fitted, rows: DataFrame) -> DataFrame:
    rows = fitted.add_columns(rows)
    enforce(rows, fitted.checks)
    if not fitted.skip:
        return rows
    # A chain of ORs over thousands of columns would overflow the JVM's stack.
    return rows.where(sql.coalesce(*[sql.when(test, True) for test in fitted.skip]).isNull())


class FittedStages:
    """A pipeline's stages with what they learned in one run."""

    def __init__(self, layout: Layout, run: str | None) -> None:
        self.layout = layout
        self.steps: list[tuple[Json, Fitted]] = []
        self._run = run
        self._left_out: Counter[int] = Counter()

    @property
    def skipped(self) -> list[Json]:
        counts = sorted((+self._left_out).items())
        return [{"stage": self.steps[i][0]["name"], "rows": rows} for i, rows in counts]

    def transform(self, rows: DataFrame) -> DataFrame:
        for stage, fitted in self.steps:
            with blame("stage", stage, self._run):
                rows = _apply(fitted, rows)
        return rows

    def transform_part(self, part: str, rows: DataFrame, start: int = 0) -> DataFrame:
        """For a run's own rows, from stage `start` on. Those that are left out are counted."""
        for i, (stage, fitted) in enumerate(self.steps[start:], start):
            with blame("stage", stage, self._run):
                before, rows = rows, _apply(fitted, rows)
                if not fitted.skip:
                    continue
                left = rows.count()
                self._left_out[i] += before.count() - left
                if left == 0:
                    hint = "Name fewer columns, or fill the gaps with impute."
                    raise Mistake(f"No {part} row is left", hint)
        return rows


class StageFitter:
    """Fits one pipeline's stages run after run, and remembers what is the same in every run."""

    def __init__(self, stages: list[Json], all_rows: DataFrame, layout: Layout) -> None:
        self._stages = stages
        self._all_rows = all_rows
        self._layout = layout
        self._settled: dict[int, Fitted] = {}

    def fit(self, training: DataFrame, run: str | None) -> tuple[FittedStages, DataFrame]:
        """Returns the training rows transformed too."""
        result = FittedStages(self._layout, run)
        depends_on_run = False
        for i, stage in enumerate(self._stages):
            depends_on_run |= stage.get("fitOn") == "train"
            fitted = self._settled.get(i)
            if fitted is None:
                rows = result.transform(self._all_rows) if stage.get("fitOn") == "all" else training
                with blame("stage", stage, run):
                    fitted = STAGES[stage["name"]](
                        Fitting(rows, result.layout, stage["options"], i)
                    )
            if not depends_on_run:
                self._settled[i] = fitted
            result.steps.append((stage, fitted))
            result.layout = fitted.layout
            training = result.transform_part("training", training, i)
        return result, training
