"""`mlp`, as Spark's MultilayerPerceptronClassifier."""

from __future__ import annotations

import math

from pyspark.ml.classification import MultilayerPerceptronClassifier
from pyspark.ml.functions import vector_to_array
from pyspark.ml.linalg import Vectors
from pyspark.sql import DataFrame
from pyspark.sql import functions as sql

from ..layout import CLASS, FEATURES
from ..mailbox import Json
from ..mistake import Mistake
from .model import PREDICTED, PROBABILITIES, SCORES, FittedModel, TrainingSet
from .scale import scale_warnings

SOLVERS = {"lbfgs": "l-bfgs", "gd": "gd"}
SAME_IN_SPARK = ("maxIter", "tol", "blockSize", "stepSize", "seed")
UNSCALED = (
    "Some features are far from a scale of 1, so the network learns poorly from them. "
    "Add the stage standardScale: { withMean: true }, or give mlp the option encoding: robust."
)


def _layers(data: TrainingSet, options: Json) -> list[int]:
    first, *hidden, _ = options["layers"]
    if first not in ("auto", data.width) or data.width == 0:
        message = f"The first layer is {first}, but the features are {data.width:,} wide"
        raise Mistake(message, "Write auto, and assemble at least one column.", ["layers", 0])
    layers = [data.width, *hidden, data.class_count]
    count = sum((inputs + 1) * outputs for inputs, outputs in zip(layers, layers[1:]))
    given = options.get("initialWeights")
    if given is not None and len(given) != count:
        message = (
            f"initialWeights has {len(given):,} numbers, but the layers have {count:,} weights"
        )
        hint = "Give each layer's weights, input by input, and then its biases."
        raise Mistake(message, hint, ["initialWeights"])
    return layers


def _why_stopped(losses: list[float], options: Json) -> str:
    """Spark does not say. A failed line search is no iteration, but repeats the loss."""
    steps = list(zip(losses, losses[1:]))
    failed = [options["solver"] == "lbfgs" and before == after for before, after in steps]
    if failed.count(False) >= options["maxIter"]:
        return "maxIter"
    return "lineSearch" if failed[-2:] == [True, True] else "converged"


def fit_mlp(data: TrainingSet, options: Json) -> FittedModel:
    layers = _layers(data, options)
    classifier = MultilayerPerceptronClassifier(
        featuresCol=FEATURES,
        labelCol=CLASS,
        layers=layers,
        solver=SOLVERS[options["solver"]],
        **{name: options[name] for name in SAME_IN_SPARK if name in options},
    )
    if "initialWeights" in options:
        classifier.setInitialWeights(Vectors.dense(options["initialWeights"]))
    model = classifier.fit(data.rows)
    losses = list(model.summary().objectiveHistory)
    if not all(map(math.isfinite, losses)):
        hint = "Scale the features with standardScale, or lower stepSize."
        raise Mistake("The loss is not a finite number", hint)

    def add_answers(rows: DataFrame) -> DataFrame:
        chances = vector_to_array(sql.col(model.getProbabilityCol()))
        answered: DataFrame = model.transform(rows)
        return answered.withColumns(
            {
                PREDICTED: sql.col(model.getPredictionCol()).cast("int"),
                PROBABILITIES: chances,
                SCORES: chances,
            }
        )

    return FittedModel(
        {"layers": layers, "activation": "sigmoid", "members": [model.weights.toArray()]},
        {"layers": layers, "lossHistory": losses, "stop": _why_stopped(losses, options)},
        scale_warnings(data, UNSCALED) if options["maxIter"] else [],
        add_answers,
    )
