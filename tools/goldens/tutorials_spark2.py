"""The iris tutorial on Spark 2.4, whose generator gives another split and other first weights."""

from _spark import ROOT, session, write_golden
from pyspark.ml.classification import MultilayerPerceptronClassifier
from pyspark.sql import functions as sql

WEIGHTS = [0.6, 0.4]
LAYERS = [4, 5, 4, 3]
SEED = 1234


def main() -> None:
    path = str(ROOT / "datasets" / "sample_multiclass_classification_data.txt")
    with session() as spark:
        data = spark.read.format("libsvm").load(path)
        # With one partition, these ids are the rows' numbers.
        numbered = data.withColumn("id", sql.monotonically_increasing_id()).cache()
        train, test = numbered.randomSplit(WEIGHTS, SEED)
        model = MultilayerPerceptronClassifier(layers=LAYERS, seed=SEED).fit(train)
        rows = model.transform(test).collect()
        golden = {
            "spark": spark.version,
            "weights": WEIGHTS,
            "seed": SEED,
            "layers": LAYERS,
            "modelSeed": SEED,
            "maxIter": 100,
            "trainRows": train.count(),
            "testRows": len(rows),
            "accuracy": sum(row.prediction == row.label for row in rows) / len(rows),
            "testRowNumbers": [row.id for row in rows],
            "finalWeights": model.weights.toArray().tolist(),
            "testProbabilities": [row.probability.toArray().tolist() for row in rows],
        }
    write_golden("multiclass-spark-2", golden)


if __name__ == "__main__":
    main()
