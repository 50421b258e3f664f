"""The benchmark's work in Spark, on all cores: with_spark.py WORK DATA."""

import sys
from statistics import mean

from bank_columns import CATEGORIES, TUTORIAL_NUMBERS, report, seconds_per_call
from pyspark.ml import Pipeline
from pyspark.ml.classification import MultilayerPerceptronClassifier
from pyspark.ml.evaluation import MulticlassClassificationEvaluator
from pyspark.ml.feature import OneHotEncoder, StringIndexer, VectorAssembler
from pyspark.sql import DataFrame, SparkSession


def network(layers: list[int]) -> MultilayerPerceptronClassifier:
    return MultilayerPerceptronClassifier(layers=layers, maxIter=100, blockSize=128, seed=1234)


def holdout(rows: DataFrame, layers: list[int], weights: list[float], seed: int) -> float:
    train, test = rows.randomSplit(weights, seed)
    scored = network(layers).fit(train).transform(test)
    return MulticlassClassificationEvaluator(metricName="accuracy").evaluate(scored)


def read_bank(spark: SparkSession, path: str) -> DataFrame:
    return spark.read.csv(path, sep=";", header=True, inferSchema=True).na.drop()


def bank_stages() -> Pipeline:
    indices = [f"{name}_index" for name in CATEGORIES]
    vectors = [f"{name}_vector" for name in CATEGORIES]
    return Pipeline(
        stages=[
            StringIndexer(inputCols=[*CATEGORIES, "y"], outputCols=[*indices, "label"]),
            OneHotEncoder(inputCols=indices, outputCols=vectors),
            VectorAssembler(inputCols=vectors + TUTORIAL_NUMBERS, outputCol="features"),
        ]
    )


def iris(spark: SparkSession, path: str) -> None:
    rows = spark.read.format("libsvm").load(path)
    report(accuracy=holdout(rows, [4, 5, 4, 3], [0.6, 0.4], 1234))


def bank(spark: SparkSession, path: str) -> None:
    raw = read_bank(spark, path)
    rows = bank_stages().fit(raw).transform(raw).cache()
    report(accuracy=mean(holdout(rows, [40, 5, 4, 2], [0.7, 0.3], 1234 + i) for i in range(30)))


def one_row(spark: SparkSession, path: str) -> None:
    raw = read_bank(spark, path)
    model = Pipeline(stages=[bank_stages(), network([40, 5, 4, 2]).setMaxIter(5)]).fit(raw)
    row = spark.createDataFrame(raw.take(1)).coalesce(1).cache()
    report(seconds=seconds_per_call(lambda: model.transform(row).select("probability").first(), 20))


if __name__ == "__main__":
    session = (
        SparkSession.builder.master("local[*]").config("spark.ui.enabled", "false").getOrCreate()
    )
    {work.__name__: work for work in [iris, bank, one_row]}[sys.argv[1]](session, sys.argv[2])
    session.stop()
