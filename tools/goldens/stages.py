"""What Spark's transformers make of small cases, for the stages. It also runs under Spark 2.4.

Each case fits stages on the column `x` of `train` and applies them to `test`. A null output means
that Spark raised an error.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from _spark import session, write_golden
from py4j.protocol import Py4JJavaError
from pyspark.ml import feature
from pyspark.ml.linalg import Vector, Vectors
from pyspark.sql import DataFrame, SparkSession

TEXTS = ["b", "a", "B", "10", "2", "b", "a", "é", "\uff5e", "😀"]
VECTORS = [[1.0, 7.0, 0.0, -3.0], [2.0, 7.0, 5.0, 0.0], [6.0, 7.0, 0.0, 0.5], [0.0, 7.0, 5.0, -3.0]]
NEW_VECTORS = [[1000.0, 8.0, 0.0, -3.0], [2.0, 7.0, 5.0, 0.0], [0.0, 0.0, 0.0, 0.0]]


def case(title: str, stages: list[Any], train: list[Any], test: Any = None) -> dict[str, Any]:
    return {"title": title, "stages": stages, "train": train, "test": test or train}


def one(name: str, options: dict[str, Any], train: list[Any], test: Any = None) -> dict[str, Any]:
    settings = " ".join(f"{key}={value}" for key, value in options.items())
    return case(f"{name} {settings} of {len(train)}", [[name, options]], train, test)


def category_cases() -> Iterator[dict[str, Any]]:
    for order in ["frequencyDesc", "frequencyAsc", "alphabetDesc", "alphabetAsc"]:
        yield case(f"index text {order}", [["index", {"order": order}]], TEXTS)
    yield case("index whole numbers", [["index", {}]], [2, 10, -1, 1, 100, 20000000, 3])
    fractions = [2.0, 10.0, -1.5, 1.0, 1.05, 0.5, 0.0002, 25000000.0, 2.7]
    yield case("index fractions", [["index", {}]], fractions)
    known, new = ["a", "a", "a", "b", "b", "c"], ["c", "z", None, "a"]
    for invalid in ["error", "skip", "keep"]:
        yield one("index", {"handleInvalid": invalid}, [*known, None], new)
    for drop_last in [True, False]:
        yield one("oneHot", {"handleInvalid": "keep", "dropLast": drop_last}, known, new)
        for invalid, beyond in [("error", []), ("keep", [4.0, -1.0, 9.0])]:
            options = {"handleInvalid": invalid, "dropLast": drop_last}
            stages = [["index", {"handleInvalid": "keep"}], ["oneHot", options]]
            yield case(f"index keep, oneHot {invalid} dropLast={drop_last}", stages, known, new)
            yield one("oneHot", options, [0.0, 3.0, 1.0], [0.0, 2.0, 3.0, *beyond])
    yield case("oneHot of a number beyond training", [["oneHot", {}]], [0.0, 1.0], [2.0])
    yield case("oneHot of a fraction", [["oneHot", {}]], [0.0, 1.5], [0.0])
    for smoothing in [0.0, 2.5]:
        codes = [0.0, 0.0, 0.0, 1.0, 1.0, 2.0, None, None]
        encoded = one("targetEncode", {"smoothing": smoothing}, codes, [0.0, 1.0, 2.0, None, 9.0])
        yield {**encoded, "labels": [1, 1, 0, 0, 0, 1, 0, 0]}


def number_cases() -> Iterator[dict[str, Any]]:
    for train in [[4.0, 1.0, None, 3.0, 2.0], [5.0, 5.0, -1.0, -1.0, 9.5, None, 7.0, 8.0]]:
        for strategy in ["mean", "median", "mode"]:
            yield one("impute", {"strategy": strategy}, train, [None, 1.0])
    yield one("impute", {"value": -1.0}, [1.0, None, "nan"])
    for invalid in ["error", "skip", "keep"]:
        options = {"splits": ["-inf", 0.0, 2.5, "inf"], "handleInvalid": invalid}
        yield one("bucketize", options, [-1.0, 0.0, 2.4, "nan", 2.5, "inf"])
    yield one("bucketize", {"splits": [0.0, 1.0, 2.0]}, [0.0, 1.0, 2.0])
    yield one("bucketize", {"splits": [0.0, 1.0, 2.0], "handleInvalid": "keep"}, [0.0, 2.5])
    for buckets in [2, 3, 5]:
        yield one("bucketize", {"numBuckets": buckets}, [18.0, 19.0, 8.0, 5.0, 2.2, 5.0, 5.0, 30.0])
    yield one("binarize", {"threshold": 0.5}, [0.1, 0.5, 0.8, -2.0])


def vector_cases() -> Iterator[dict[str, Any]]:
    for mean in [True, False]:
        for std in [True, False]:
            yield one("standardScale", {"withMean": mean, "withStd": std}, VECTORS, NEW_VECTORS)
    for low, high in [(0.0, 1.0), (-1.0, 3.0)]:
        yield one("minMaxScale", {"min": low, "max": high}, VECTORS, NEW_VECTORS)
    for p in [1.0, 2.0, 3.5, "inf"]:
        yield one("normalize", {"p": p}, VECTORS + NEW_VECTORS)
    for threshold in [0.0, 2.0, -1.0]:
        yield one("binarize", {"threshold": threshold}, VECTORS)
    for invalid in ["error", "skip", "keep"]:
        options = {"maxCategories": 3, "handleInvalid": invalid}
        yield one("vectorIndex", options, VECTORS, VECTORS + NEW_VECTORS)


def parsed(value: Any) -> Any:
    """JSON has no infinity or NaN, so the cases spell them."""
    if isinstance(value, list):
        return [parsed(item) for item in value]
    return float(value) if value in ("inf", "-inf", "nan") else value


def frame(spark: SparkSession, values: list[Any], labels: list[int]) -> DataFrame:
    cells = [Vectors.dense(x) if isinstance(x, list) else x for x in parsed(values)]
    rows = [(x, float(labels[i % len(labels)])) for i, x in enumerate(cells)]
    return spark.createDataFrame(rows, ["x", "label"]).coalesce(1)


def spark_stage(name: str, given: dict[str, Any]) -> Any:
    options = {key: parsed(value) for key, value in given.items()}
    single = {"inputCol": "x", "outputCol": "out"}
    lists = {"inputCols": ["x"], "outputCols": ["out"]}
    if name == "index":
        options["stringOrderType"] = options.pop("order", "frequencyDesc")
    if name == "oneHot":
        return getattr(feature, "OneHotEncoderEstimator", feature.OneHotEncoder)(**lists, **options)
    if name == "impute" and "value" in options:
        return feature.SQLTransformer(
            statement=f"SELECT *, coalesce(nanvl(x, null), {options['value']}D) out FROM __THIS__"
        )
    if name == "impute":
        return feature.Imputer(**lists, **options)
    if name == "targetEncode":
        return feature.TargetEncoder(**single, **options, handleInvalid="keep")
    classes = {
        "index": "StringIndexer",
        "bucketize": "Bucketizer" if "splits" in options else "QuantileDiscretizer",
        "binarize": "Binarizer",
        "standardScale": "StandardScaler",
        "minMaxScale": "MinMaxScaler",
        "normalize": "Normalizer",
        "vectorIndex": "VectorIndexer",
    }
    return getattr(feature, classes[name])(**single, **options)


def output_of(spark: SparkSession, example: dict[str, Any]) -> list[Any] | None:
    labels = example.get("labels", [0])
    train, test = frame(spark, example["train"], labels), frame(spark, example["test"], labels)
    stages = example["stages"]
    name, options = stages[0]
    if name == "oneHot" and isinstance(example["train"][0], str):
        # Perspec indexes text first, and the encoder then finds nothing invalid.
        indexer = ["index", {"handleInvalid": options["handleInvalid"]}]
        stages = [indexer, ["oneHot", {"dropLast": options["dropLast"]}]]
    try:
        for name, options in stages:
            stage = spark_stage(name, options)
            model = stage.fit(train) if hasattr(stage, "fit") else stage
            train, test = (
                model.transform(rows).drop("x").withColumnRenamed("out", "x")
                for rows in (train, test)
            )
        cells = [row.x for row in test.collect()]
    except Exception as error:
        if not isinstance(error, Py4JJavaError) and "pyspark" not in type(error).__module__:
            raise
        return None
    return [x.toArray().tolist() if isinstance(x, Vector) else x for x in cells]


def numbered(spark: SparkSession, rows: int, partitions: int) -> tuple[DataFrame, list[int]]:
    """Rows that the tests can make again from their numbers, and the sizes of the partitions."""
    table = spark.range(0, rows, 1, partitions).selectExpr(
        "id", "double((id * id * 31 + id * 7919) % 100003) x", "int(id % 3) y"
    )
    return table, [(i + 1) * rows // partitions - i * rows // partitions for i in range(partitions)]


def samples(spark: SparkSession) -> Iterator[dict[str, Any]]:
    for count, seed in [(1, 42), (3, -7)]:
        table, partitions = numbered(spark, 200, count)
        fractions = {0: 0.2, 1: 1.0, 2: 0.5}
        for stage, options, drawn in [
            ("sample", {"fraction": 0.3}, table.sample(False, 0.3, seed)),
            ("balance", {"fractions": fractions}, table.sampleBy("y", fractions, seed)),
        ]:
            rows = [row.id for row in drawn.collect()]
            seeded = {**options, "seed": seed}
            yield {"stage": stage, "options": seeded, "partitions": partitions, "rows": rows}


def quantiles(spark: SparkSession) -> Iterator[dict[str, Any]]:
    for rows, count, buckets, error in [
        (400, 1, 4, 0.001),
        (5000, 1, 10, 0.0),
        (5000, 1, 10, 0.001),
        (20000, 2, 7, 0.01),
        (120000, 1, 10, 0.001),
        (120000, 3, 5, 0.001),
    ]:
        table, partitions = numbered(spark, rows, count)
        options = {"numBuckets": buckets, "relativeError": error}
        found = spark_stage("bucketize", options).fit(table).getSplits()
        splits = [split for split in found if math.isfinite(split)]
        yield {"options": options, "partitions": partitions, "splits": splits}


def in_spark_2(example: dict[str, Any]) -> bool:
    name, options = example["stages"][0]
    return bool(name != "targetEncode" and options.get("strategy") != "mode")


def main(name: str) -> None:
    with session() as spark:
        cases = [*category_cases(), *number_cases(), *vector_cases()]
        if spark.version.startswith("2."):
            cases = list(filter(in_spark_2, cases))
        golden = {
            "spark": spark.version,
            "cases": [{**example, "output": output_of(spark, example)} for example in cases],
            "samples": list(samples(spark)),
            "quantiles": list(quantiles(spark)),
        }
    write_golden(name, golden)


if __name__ == "__main__":
    main("stages")
