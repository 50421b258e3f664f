"""Spark's decision trees and random forests on generated rows, for libs/models/trees."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from _spark import session, write_golden
from pyspark.ml.classification import DecisionTreeClassifier, RandomForestClassifier
from pyspark.ml.linalg import Vectors
from pyspark.sql import DataFrame, SparkSession

ROWS = 900
TRAINING_ROWS = 600
SEEDS = 30
# How many categories each feature has; 0 for an amount.
CATEGORIES = [0, 0, 0, 0, 2, 4, 12]


def data_set() -> tuple[list[list[float]], dict[str, list[int]]]:
    """Noisy classes from amounts (smooth, tied and mostly zero) and categories."""
    random = np.random.default_rng(1)
    amounts = random.normal(size=(ROWS, 4))
    amounts[:, 2] = (2 * amounts[:, 2]).round()
    amounts[:, 3] *= random.random(ROWS) < 0.1
    codes = [random.integers(count, size=ROWS) for count in CATEGORIES[4:]]
    scores = amounts @ random.normal(size=(4, 3)) + random.gumbel(size=(ROWS, 3))
    scores[:, 0] += amounts[:, 0] * amounts[:, 1]
    for code in codes:
        scores += 1.5 * random.normal(size=(code.max() + 1, 3))[code]
    features = np.column_stack([amounts.round(2) + 0.0, *codes]).tolist()
    return features, {"2": scores[:, :2].argmax(1).tolist(), "3": scores.argmax(1).tolist()}


def frame(spark: SparkSession, features: Any, labels: list[int], indexed: bool) -> DataFrame:
    rows = [(Vectors.dense(x), float(y)) for x, y in zip(features, labels, strict=True)]
    table = spark.createDataFrame(rows, ["features", "label"])
    nominal = [
        {"idx": i, "vals": [str(k) for k in range(count)]}
        for i, count in enumerate(CATEGORIES)
        if count
    ]
    attributes = {"attrs": {"nominal": nominal} if indexed else {}, "num_attrs": len(CATEGORIES)}
    return table.withMetadata("features", {"ml_attr": attributes}).cache()


def tree_options() -> Iterator[dict[str, Any]]:
    yield {}
    yield {"maxDepth": 0}
    yield {"maxDepth": 12}
    yield {"maxDepth": 7, "impurity": "entropy"}
    yield {"maxDepth": 6, "maxBins": 12, "minInstancesPerNode": 8}
    yield {"maxDepth": 8, "maxBins": 1000, "minInfoGain": 0.02}


def nodes_of(node: Any) -> Any:
    """A leaf's class counts, or a split's feature, threshold or left categories, and children."""
    if node.getClass().getSimpleName() == "LeafNode":
        return [int(count) for count in node.impurityStats().stats()]
    split = node.split()
    is_amount = split.getClass().getSimpleName() == "ContinuousSplit"
    return {
        "feature": split.featureIndex(),
        "left": split.threshold() if is_amount else [int(k) for k in split.leftCategories()],
        "children": [nodes_of(node.leftChild()), nodes_of(node.rightChild())],
    }


def forest_scores(train: DataFrame, test: DataFrame, options: dict[str, Any]) -> dict[str, Any]:
    """The Brier score and the size of the forest of each seed."""
    scores, sizes = [], []
    for seed in range(SEEDS):
        model = RandomForestClassifier(seed=seed, **options).fit(train)
        rows = model.transform(test).select("probability", "label").collect()
        errors = np.array([row.probability.toArray() for row in rows])
        errors[np.arange(len(rows)), [int(row.label) for row in rows]] -= 1
        scores.append(round(float((errors**2).sum(1).mean()), 6))
        sizes.append(model.totalNumNodes)
    return {"brier": scores, "nodes": sizes}


def main() -> None:
    features, labels = data_set()
    trees, forests = [], []
    with session() as spark:
        for classes, indexed in [(2, False), (2, True), (3, False), (3, True)]:
            train, test = (
                frame(spark, features[part], labels[str(classes)][part], indexed)
                for part in (slice(TRAINING_ROWS), slice(TRAINING_ROWS, None))
            )
            question = {"classes": classes, "indexed": indexed}
            for options in tree_options():
                model = DecisionTreeClassifier(**options).fit(train)
                root = nodes_of(model._java_obj.rootNode())
                gains = model.featureImportances.toArray().tolist()
                trees.append({**question, "options": options, "root": root, "importances": gains})
            if indexed:
                sampled = {"numTrees": 8, "subsamplingRate": 0.5, "featureSubsetStrategy": "0.7"}
                options = {} if classes == 2 else sampled
                scores = forest_scores(train, test, options)
                forests.append({**question, "options": options, **scores})
        data = {"features": features, "labels": labels, "categories": CATEGORIES}
        golden = {"trainingRows": TRAINING_ROWS, "trees": trees, "forests": forests}
        write_golden("trees", {"spark": spark.version, **data, **golden})


if __name__ == "__main__":
    main()
