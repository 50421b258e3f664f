"""Spark's generator, and its network on the tutorials: `tutorials.py [GOLDEN ...]`.

The 30 runs take about ten minutes. L-BFGS amplifies rounding, so on the unscaled bank data another
machine or Spark version gives other weights and later losses.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import partial
from statistics import fmean
from typing import Any

from _spark import ROOT, session, write_golden
from pyspark.ml import Pipeline
from pyspark.ml.classification import MultilayerPerceptronClassifier
from pyspark.ml.evaluation import MulticlassClassificationEvaluator
from pyspark.ml.feature import PCA, OneHotEncoder, StandardScaler, StringIndexer, VectorAssembler
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as sql

Golden = dict[str, Any]

SEED = 1234
BANK_LAYERS = [40, 5, 4, 2]
TEXTS = ["job", "marital", "education", "default", "housing", "loan", "contact", "month"]
TEXTS += ["poutcome"]
NUMBERS = ["age", "duration", "campaign", "pdays", "previous"]


def with_ids(rows: DataFrame) -> DataFrame:
    """The ids ascend in file order. They come last, so they only break ties in the split's sort."""
    return rows.withColumn("id", sql.monotonically_increasing_id()).cache()


def read_bank(spark: SparkSession) -> DataFrame:
    path = str(ROOT / "datasets" / "bank-full.csv")
    return with_ids(spark.read.csv(path, sep=";", header=True, inferSchema=True))


def one_run(data: DataFrame, weights: list[float], seed: int = SEED, **options: Any) -> Golden:
    train, test = (part.cache() for part in data.randomSplit(weights, seed))
    model = MultilayerPerceptronClassifier(seed=SEED, **options).fit(train)
    scored = model.transform(test)
    rows = scored.select("id", "label", "features", "probability").collect()
    numbers = {row.id: number for number, row in enumerate(sorted(data.select("id").collect()))}
    return {
        "spark": data.sparkSession.version,
        "weights": weights,
        "seed": seed,
        "layers": options["layers"],
        "trainRows": train.count(),
        "testRows": len(rows),
        "accuracy": MulticlassClassificationEvaluator(metricName="accuracy").evaluate(scored),
        "weightedF1": MulticlassClassificationEvaluator(metricName="f1").evaluate(scored),
        "lossHistory": model.summary().objectiveHistory,
        "finalWeights": model.weights.toArray().tolist(),
        "firstTestLabels": [row.label for row in rows[:200]],
        "firstTestFeatures": [row.features.toArray().tolist() for row in rows[:5]],
        "firstTestProbabilities": [row.probability.toArray().tolist() for row in rows[:200]],
        "testRowNumbers": [numbers[row.id] for row in rows],
    }


def generator(spark: SparkSession) -> Golden:
    java: Any = spark.sparkContext._jvm
    streams = {
        seed: java.org.apache.spark.util.random.XORShiftRandom(seed)
        for seed in [0, 1, 1234, -7, 1766300000001]
    }
    return {str(seed): [stream.nextDouble() for _ in range(8)] for seed, stream in streams.items()}


def iris(spark: SparkSession, **options: Any) -> Golden:
    path = str(ROOT / "datasets" / "sample_multiclass_classification_data.txt")
    data = with_ids(spark.read.format("libsvm").load(path))
    return one_run(data, [0.6, 0.4], layers=[4, 5, 4, 3], **options)


def encoded_bank(spark: SparkSession) -> tuple[DataFrame, Golden]:
    data = read_bank(spark)
    indices, vectors = [f"{name}Index" for name in TEXTS], [f"{name}Hot" for name in TEXTS]
    stages: list[Any] = [
        StringIndexer(inputCols=[*TEXTS, "y"], outputCols=[*indices, "label"]),
        OneHotEncoder(inputCols=indices, outputCols=vectors),
        VectorAssembler(inputCols=vectors + NUMBERS, outputCol="features"),
    ]
    fitted: Any = Pipeline(stages=stages).fit(data)
    partitions = data.groupBy(sql.spark_partition_id()).count().collect()
    facts = {
        "categories": dict(zip(TEXTS, map(list, fitted.stages[0].labelsArray))),
        "rowsPerPartition": [rows for _, rows in sorted(partitions)],
    }
    return fitted.transform(data).select(*data.columns, "label", "features").cache(), facts


def bank(spark: SparkSession) -> Golden:
    data, facts = encoded_bank(spark)
    return {**one_run(data, [0.7, 0.3], layers=BANK_LAYERS), **facts}


def bank_runs(spark: SparkSession) -> Golden:
    data, _ = encoded_bank(spark)
    runs = [one_run(data, [0.7, 0.3], SEED + run, layers=BANK_LAYERS) for run in range(30)]
    return {
        "spark": spark.version,
        "cores": spark.sparkContext.defaultParallelism,
        "meanAccuracy": fmean(run["accuracy"] for run in runs),
        "runs": [{key: run[key] for key in ["seed", "accuracy", "testRows"]} for run in runs],
    }


def purchase(spark: SparkSession) -> Golden:
    data = read_bank(spark)
    stages: list[Any] = [
        StringIndexer(inputCols=["job", "y"], outputCols=["jobIndex", "label"]),
        OneHotEncoder(inputCol="jobIndex", outputCol="jobHot"),
        PCA(k=2, inputCol="jobHot", outputCol="jobPca"),
        VectorAssembler(inputCols=["balance", "duration", "campaign", "jobPca"], outputCol="raw"),
        StandardScaler(inputCol="raw", outputCol="features", withMean=True),
    ]
    fitted: Any = Pipeline(stages=stages).fit(data)
    pca, scaler = fitted.stages[2], fitted.stages[4]
    encoded = fitted.transform(data).select(*data.columns, "label", "features")
    return {
        **one_run(encoded, [0.6, 0.4], layers=[5, 3, 2], maxIter=32),
        "pcaComponents": pca.pc.toArray().T.tolist(),
        "pcaExplainedVariance": pca.explainedVariance.toArray().tolist(),
        "scalerMean": scaler.mean.toArray().tolist(),
        "scalerStd": scaler.std.toArray().tolist(),
    }


GOLDENS: dict[str, tuple[int, Callable[[SparkSession], Golden]]] = {
    "random": (1, generator),
    "multiclass": (1, iris),
    "multiclass-gd": (1, partial(iris, solver="gd", stepSize=0.5)),
    "purchase-pca": (1, purchase),
    "bank-marketing-1-cores": (1, bank),
    "bank-marketing-2-cores": (2, bank),
    "bank-marketing-8-cores": (8, bank),
    "bank-marketing-30-runs": (2, bank_runs),
}
"""By name: the cores that Spark is given, and what makes the golden."""


def main(names: list[str]) -> None:
    for name in names or GOLDENS:
        cores, make = GOLDENS[name]
        with session(cores) as spark:
            write_golden(name, make(spark))


if __name__ == "__main__":
    main(sys.argv[1:])
