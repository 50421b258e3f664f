"""Carries out a plan: per run, split, fit the stages, fit the model, score."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from pyspark.sql import DataFrame
from pyspark.sql import functions as sql

from . import scoring
from .layout import CLASS, FEATURES, ROW
from .loops import Split, cached, split_of
from .mailbox import Json
from .mistake import Check, Mistake, blame, enforce, quoted
from .models import MODELS
from .models.model import FittedModel, TrainingSet
from .pipeline import FittedStages, StageFitter
from .reading.table import Table
from .stages.stage import finite


@dataclass(frozen=True)
class _Trained:
    stages: FittedStages
    model: FittedModel
    counts: list[int]
    width: int


class Experiment:
    def __init__(self, plan: Json, data: Table, test: Table | None) -> None:
        self._plan = plan
        self._label = plan["label"]
        self._label_slot = data.layout[self._label["column"]]
        self._class_count = len(self._label["classes"])
        self._data = self._with_classes(data.rows)
        self._test = None if test is None else self._with_classes(test.rows)
        self._first_test_row = 0 if test is None else data.count
        all_rows = self._data
        if self._test is not None:
            all_rows = all_rows.unionByName(self._test, allowMissingColumns=True)
        self._fitters = [
            StageFitter(pipeline["stages"], all_rows, data.layout) for pipeline in plan["pipelines"]
        ]

    def evaluate(self, on_fit: Callable[[int], None], *, always_rank: bool) -> list[list[Json]]:
        """By pipeline and then by run. The first run has samples and curves too."""
        loop = self._plan["loop"]
        found: list[list[Json]] = [[] for _ in self._fitters]
        for run in range(loop["runs"]):
            with split_of(loop, run, self._data, self._test) as split:
                for index, runs in enumerate(found):
                    runs.append(self._run(index, split, run == 0, always_rank))
                    on_fit(sum(map(len, found)))
        return found

    def train(self) -> Json:
        """Fits the first pipeline on all rows, in file order."""
        trained = self._fit(0, self._data, None)
        return {
            "stageStates": [fitted.state for _, fitted in trained.stages.steps],
            "modelState": trained.model.state,
            "history": trained.model.history,
            "warnings": trained.model.warnings,
            "rows": sum(trained.counts),
            "skipped": trained.stages.skipped,
        }

    def measure(self) -> int:
        """The width that the first pipeline's features really have in the first run."""
        with split_of(self._plan["loop"], 0, self._data, None) as split:
            stages, _ = self._fitters[0].fit(split.train, split.title)
        return stages.layout[self._plan["pipelines"][0]["features"]].width

    def _with_classes(self, rows: DataFrame) -> DataFrame:
        is_number = self._label_slot.type == "number"
        classes = [sql.lit(float(one) if is_number else one) for one in self._label["classes"]]
        position = sql.array_position(sql.array(*classes), self._label_slot.values)
        return rows.withColumn(CLASS, sql.when(position > 0, position.cast("int") - 1))

    def _explain_label(self, label: str | None) -> Mistake:
        name = self._label["column"]
        if label is None:
            hint = f'Leave such rows out with the stage "dropMissing: {{ columns: [{name}] }}".'
            return Mistake(f"The label {quoted(name)} is missing", hint)
        message = f"The label {quoted(label)} is not among the classes of the training data"
        return Mistake(message, "Correct it, or remove the row.")

    def _examples(self, pipeline: Json, stages: FittedStages, rows: DataFrame) -> DataFrame:
        """What a model needs of these transformed rows, checked."""
        name = pipeline["features"]
        has_class = Check(
            self._label["column"],
            sql.col(CLASS).isNull(),
            self._label_slot.values,
            self._explain_label,
        )
        enforce(rows, [has_class, finite(name, stages.layout[name])])
        return rows.select(ROW, CLASS, stages.layout[name].values.alias(FEATURES))

    def _fit(self, index: int, rows: DataFrame, run: str | None) -> _Trained:
        pipeline = self._plan["pipelines"][index]
        stages, rows = self._fitters[index].fit(rows, run)
        width = stages.layout[pipeline["features"]].width
        with cached(self._examples(pipeline, stages, rows)) as examples:
            counts = {row[0]: row[1] for row in examples.groupBy(CLASS).count().collect()}
            data = TrainingSet(examples, width, self._class_count, self._label["positive"])
            call = pipeline["model"]
            with blame("model", call, run):
                model = MODELS[call["name"]](data, call["options"])
        return _Trained(stages, model, [counts.get(k, 0) for k in range(self._class_count)], width)

    def _run(self, index: int, split: Split, is_first: bool, always_rank: bool) -> Json:
        trained = self._fit(index, split.train, split.title)
        stages = trained.stages
        # Where the test rows are the training rows, those left out have been counted already.
        if split.test is split.train:
            test = stages.transform(split.test)
        else:
            test = stages.transform_part("test", split.test)
        examples = self._examples(self._plan["pipelines"][index], stages, test)
        with cached(trained.model.add_answers(examples)) as scored:
            found = scoring.tally(scored, self._class_count)
            if is_first or always_rank:
                found["curves"] = scoring.curves(scored, self._class_count, self._label["positive"])
            if is_first:
                found["samples"] = scoring.samples(scored, trained.width, self._first_test_row)
        if split.seed is not None:
            found["seed"] = split.seed
        return {
            **found,
            "history": trained.model.history,
            "warnings": trained.model.warnings,
            "trainCounts": trained.counts,
            "skipped": stages.skipped,
        }
