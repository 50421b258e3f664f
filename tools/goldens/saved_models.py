"""Saves small models for `perspec import`, each beside Spark's probabilities on fresh rows.

These are networks with the basic stages. saved_pipelines.py has the other stages and classifiers.
"""

from __future__ import annotations

import json
import random
import shutil
from pathlib import Path
from typing import Any

from _spark import ROOT, session
from pyspark.ml import Model, Pipeline
from pyspark.ml.classification import MultilayerPerceptronClassifier
from pyspark.ml.feature import (
    PCA,
    Imputer,
    IndexToString,
    MaxAbsScaler,
    OneHotEncoder,
    StandardScaler,
    StringIndexer,
    VectorAssembler,
)
from pyspark.ml.linalg import Vectors
from pyspark.sql import DataFrame, SparkSession

Row = dict[str, Any]

SCHEMA = (
    "id int, colour string, town string, size string, shape string, floor int, grade double, "
    "member boolean, code double, age double, income double, visits int, x double, "
    "species string, kind double, stars int"
)
SPECIES = ["setosa", "żubr", "Orca"]


def draw_row(number: int, rng: random.Random, *, unseen: bool) -> Row:
    """With `unseen`, a row may hold categories that no training row has."""

    def category(known: list[Any], new: Any) -> Any:
        return rng.choice([new, None]) if unseen and rng.random() < 0.2 else rng.choice(known)

    def gappy(value: float) -> float | None:
        return None if rng.random() < 0.2 else value

    kind = rng.choice([0, 1, 1, 2, 2, 2])
    return {
        "id": number,
        "colour": rng.choice(["red", "green", "blue"]),
        "town": category(["Köln", "東京", "Oslo", "10"], "Lima"),
        "size": category(["S", "M", "L"], "XL"),
        "shape": category(["round", "flat"], "odd"),
        "floor": category([-1, 2, 10], 7),
        "grade": category([0.5, 1.0, 1e7, 1e-4], 2.5),
        "member": rng.random() < 0.5,
        "code": float(rng.randrange(3)),
        "age": gappy(round(rng.gauss(30 + 10 * kind, 8), 1)),
        "income": gappy(round(rng.gauss(3 - kind, 1), 2)),
        "visits": gappy(rng.randrange(9)),
        "x": round(rng.gauss(kind, 1), 3),
        "species": SPECIES[kind],
        "kind": float(kind),
        "stars": [5, 1, 3][kind],
    }


def classifier(width: int, label: str, features: str = "features") -> Any:
    return MultilayerPerceptronClassifier(
        layers=[width, 4, 3], maxIter=15, seed=7, labelCol=label, featuresCol=features
    )


def single_column_stages() -> list[Any]:
    return [
        StringIndexer(inputCol="species", outputCol="label"),
        StringIndexer(inputCol="colour", outputCol="colourIndex"),
        StringIndexer(inputCol="town", outputCol="townIndex", handleInvalid="skip"),
        OneHotEncoder(inputCol="colourIndex", outputCol="colourVector"),
        Imputer(inputCol="age", outputCol="age"),
        VectorAssembler(inputCols=["colourVector", "townIndex", "age", "x"], outputCol="raw"),
        StandardScaler(inputCol="raw", outputCol="features"),
        classifier(5, "label"),
        IndexToString(inputCol="prediction", outputCol="guess", labels=SPECIES[::-1]),
    ]


def multi_column_stages() -> list[Any]:
    texts = ["town", "size", "shape", "species"]
    return [
        StringIndexer(
            inputCols=texts,
            outputCols=[f"{name}Index" for name in texts],
            handleInvalid="keep",
            stringOrderType="alphabetDesc",
        ),
        OneHotEncoder(inputCols=["townIndex", "code"], outputCols=["townVector", "codeVector"]),
        OneHotEncoder(inputCols=["sizeIndex"], outputCols=["sizeVector"], dropLast=False),
        Imputer(inputCols=["age", "income"], outputCols=["age2", "income2"], strategy="median"),
        VectorAssembler(inputCols=["townVector", "age2", "x"], outputCol="wide"),
        PCA(inputCol="wide", outputCol="narrow", k=3),
        VectorAssembler(
            inputCols=["narrow", "codeVector", "sizeVector", "shapeIndex", "income2", "member"],
            outputCol="raw",
        ),
        StandardScaler(inputCol="raw", outputCol="scaled", withMean=True),
        MultilayerPerceptronClassifier(
            layers=[12, 5, 4, 4], maxIter=15, seed=7, labelCol="speciesIndex", featuresCol="scaled"
        ),
    ]


def lenient_stages() -> list[Any]:
    indexer = StringIndexer(
        inputCols=["town", "size"], outputCols=["townIndex", "sizeIndex"], handleInvalid="keep"
    )
    return [
        Pipeline(stages=[indexer, StringIndexer(inputCol="colour", outputCol="colourIndex")]),
        OneHotEncoder(
            inputCols=["townIndex", "colourIndex"], outputCols=["a", "b"], handleInvalid="keep"
        ),
        OneHotEncoder(inputCol="sizeIndex", outputCol="c", handleInvalid="keep", dropLast=False),
        VectorAssembler(inputCols=["a", "b", "c", "income"], outputCol="raw", handleInvalid="skip"),
        StandardScaler(inputCol="raw", outputCol="features", withMean=True, withStd=False),
        classifier(14, "kind"),
    ]


def numeric_category_stages() -> list[Any]:
    return [
        StringIndexer(inputCol="stars", outputCol="label"),
        StringIndexer(inputCols=["floor", "grade"], outputCols=["a", "b"], handleInvalid="keep"),
        OneHotEncoder(inputCols=["a", "b"], outputCols=["c", "d"]),
        Imputer(inputCol="visits", outputCol="calls", strategy="mode"),
        VectorAssembler(
            inputCols=["c", "d", "calls", "floor"], outputCol="features"
        ).setHandleInvalid("skip"),
        classifier(9, "label"),
    ]


def whole_number_mean_stages() -> list[Any]:
    return [
        Imputer(inputCol="visits", outputCol="calls"),
        VectorAssembler(inputCols=["calls", "x"], outputCol="features"),
        classifier(2, "kind"),
    ]


def unsupported_stages() -> list[Any]:
    return [
        VectorAssembler(inputCols=["x", "code"], outputCol="raw"),
        MaxAbsScaler(inputCol="raw", outputCol="features"),
        classifier(2, "kind"),
    ]


def save(folder: Path, model: Model, test: DataFrame, rows: list[Row]) -> None:
    model.write().save(str(folder))  # type: ignore[attr-defined]
    for litter in [*folder.rglob(".*.crc"), *folder.rglob("_SUCCESS")]:
        litter.unlink()
    answers = {row.id: list(row.probability) for row in model.transform(test).collect()}
    expected = [answers.get(row["id"]) for row in rows]
    folder.with_suffix(".json").write_text(json.dumps(expected) + "\n", encoding="utf-8")


def save_models(spark: SparkSession) -> None:
    here = ROOT / "libs" / "interop" / "spark-import" / "testdata"
    folder = here / f"spark-{spark.version.split('.')[0]}"
    shutil.rmtree(folder, ignore_errors=True)

    rng = random.Random(1)
    training = [draw_row(number, rng, unseen=False) for number in range(120)]
    fresh = [draw_row(number, rng, unseen=True) for number in range(24)]
    for row in fresh:
        row["features"] = [row["x"], row["code"]]
    lines = ",\n".join(json.dumps(row, ensure_ascii=False) for row in fresh)
    (here / "rows.json").write_text(f"[\n{lines}\n]\n", encoding="utf-8")

    train = spark.createDataFrame(training, SCHEMA).cache()  # type: ignore[type-var]
    test = spark.createDataFrame(fresh, SCHEMA)  # type: ignore[type-var]
    pipelines = {
        "single-column": single_column_stages(),
        "multi-column": multi_column_stages(),
        "lenient": lenient_stages(),
        "numeric-categories": numeric_category_stages(),
        "whole-number-mean": whole_number_mean_stages(),
        "unsupported": unsupported_stages(),
    }
    for name, stages in pipelines.items():
        save(folder / name, Pipeline(stages=stages).fit(train), test, fresh)

    def vectors(rows: list[Row]) -> DataFrame:
        cells = [(row["id"], row["kind"], Vectors.dense(row["x"], row["code"])) for row in rows]
        return spark.createDataFrame(cells, ["id", "kind", "features"])

    save(folder / "bare", classifier(2, "kind").fit(vectors(training)), vectors(fresh), fresh)


if __name__ == "__main__":
    with session() as running:
        save_models(running)
