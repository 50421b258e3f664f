"""The examples in specs/programs as PySpark programs, but for the one with Word2Vec."""

from __future__ import annotations

import math
from typing import Any

from _spark import session, write_golden
from program_data import DATA
from pyspark.ml import Pipeline
from pyspark.ml import classification as c
from pyspark.ml import feature as f
from pyspark.ml.evaluation import MulticlassClassificationEvaluator
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as sql

Golden = dict[str, Any]


def read_csv(spark: SparkSession, path: str) -> DataFrame:
    return spark.read.csv(str(DATA / path), header=True, inferSchema=True)


def network(layers: list[int], iterations: int) -> Any:
    return c.MultilayerPerceptronClassifier(layers=layers, maxIter=iterations, seed=1)


def scores(
    stages: list[Any],
    train: DataFrame,
    test: DataFrame,
    sampled: DataFrame | None = None,
    **models: Any,
) -> Golden:
    """For each model: its accuracies, and each test row's highest probability, ascending.

    It is fitted to `sampled`, if given. The training score is always that of all of `train`.
    """
    sampled = sampled or train
    features = Pipeline(stages=stages).fit(sampled)
    sampled, train, test = (features.transform(part).cache() for part in (sampled, train, test))
    accuracy = MulticlassClassificationEvaluator(metricName="accuracy").evaluate
    golden = {}
    for name, classifier in models.items():
        model = classifier.fit(sampled)
        scored = model.transform(test)
        golden[name] = {
            "trainRows": sampled.count(),
            "accuracy": accuracy(scored),
            "trainingAccuracy": accuracy(model.transform(train)),
            "confidences": sorted(max(row.probability) for row in scored.collect()),
        }
    return golden


def network_flows(spark: SparkSession) -> Golden:
    data = read_csv(spark, "flows").replace(math.inf, 0.0, "bytesPerSecond")
    train, test = data.randomSplit([0.7, 0.3], seed=1)
    sampled = train.sampleBy("kind", {"benign": 0.6, "scan": 0.9, "flood": 1.0}, seed=1)
    stages = [
        f.StringIndexer(inputCol="kind", outputCol="label"),
        f.VectorAssembler(inputCols=["duration", "packets", "bytesPerSecond"], outputCol="raw"),
        f.MinMaxScaler(inputCol="raw", outputCol="features"),
    ]
    tree = c.DecisionTreeClassifier(maxDepth=4)
    forest = c.RandomForestClassifier(numTrees=20, seed=1)
    mlp = network([3, 6, 3], 20)
    return scores(stages, train, test, sampled, network=mlp, tree=tree, forest=forest)


def topics(spark: SparkSession) -> Golden:
    data = spark.read.text(str(DATA / "topics")).select(
        sql.regexp_replace(sql.lower("value"), "[^a-z ]", "").alias("text"),
        sql.regexp_extract(sql.input_file_name(), "([a-z]+)[.]txt$", 1).alias("topic"),
    )
    train, test = data.randomSplit([0.7, 0.3], seed=1)
    stages = [
        f.StringIndexer(inputCol="topic", outputCol="label"),
        f.Tokenizer(inputCol="text", outputCol="words"),
        f.StopWordsRemover(inputCol="words", outputCol="terms"),
        f.HashingTF(inputCol="terms", outputCol="counts", numFeatures=256),
        f.IDF(inputCol="counts", outputCol="features"),
    ]
    return scores(stages, train, test, mlp=network([256, 8, 3], 10))


def joined_labels(spark: SparkSession) -> Golden:
    data = read_csv(spark, "customers.csv").join(read_csv(spark, "outcomes.csv"), "id")
    data = data.na.fill(0, ["calls", "spend"]).withColumnRenamed("left", "label")
    train, _, test = data.randomSplit([0.6, 0.2, 0.2], seed=1)
    sampled = train.sampleBy("label", {0: 0.4, 1: 1.0}, seed=1)
    stages = [
        f.VectorAssembler(inputCols=["calls", "spend"], outputCol="raw"),
        f.StandardScaler(inputCol="raw", outputCol="features", withMean=True),
    ]
    return scores(stages, train, test, sampled, mlp=network([2, 4, 2], 15))


def large_orders(spark: SparkSession) -> Golden:
    data = read_csv(spark, "orders.csv").withColumn("label", sql.expr("CAST(amount > 100 AS INT)"))
    train, test = data.select("label", "region", "items", "weight").randomSplit([0.8, 0.2], seed=1)
    stages = [
        f.StringIndexer(inputCol="region", outputCol="index"),
        f.OneHotEncoder(inputCol="index", outputCol="hot"),
        f.VectorAssembler(inputCols=["hot", "items", "weight"], outputCol="raw"),
        f.StandardScaler(inputCol="raw", outputCol="features"),
    ]
    linear = c.LogisticRegression(regParam=0.01)
    return scores(stages, train, test, network=network([4, 4, 2], 15), linear=linear)


def main() -> None:
    with session() as spark:
        programs = {
            program.__name__.replace("_", "-"): program(spark)
            for program in [network_flows, topics, joined_labels, large_orders]
        }
        write_golden("programs", {"spark": spark.version, "programs": programs})


if __name__ == "__main__":
    main()
