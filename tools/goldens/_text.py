"""Runs the Spark stages that each of a list of bagOfWords options stands for."""

from __future__ import annotations

import random
from typing import Any

from _spark import session, write_golden
from pyspark.ml import Pipeline, feature

TRAINING = 24

WORDS = "the The a of I'm don't spark Spark, data. model x naïve Größe 日本語 😀 42 #tag abcde"
ODD_TEXTS = ["", " ", " lead", "trail  ", "two  spaces\tand\ntabs\x0bhere", "ΟΔΟΣ İz no\u00a0break"]

CASES: list[dict[str, Any]] = [
    {},
    {"numFeatures": 1000, "stopWords": True, "idf": True},
    {"numFeatures": 7, "binary": True, "idf": True, "minDocFreq": 15},
    {"pattern": "\\W+", "minTokenLength": 2, "ngrams": 2},
    {"pattern": "\\s", "minTokenLength": 0, "lowercase": False, "stopWords": ["THE", "x"]},
    {"pattern": "[\\p{L}']+|#\\w+", "gaps": False, "lowercase": False, "stopWords": True},
    {"pattern": " ", "lowercase": False, "stopWords": ["The"], "caseSensitive": True},
    {"analyzer": "char", "ngrams": 3, "numFeatures": 4096},
    {"vectorizer": "count", "idf": True},
    {"minDF": 2, "maxDF": 0.3, "pattern": "\\W"},
    {"minDF": 0.2, "minTF": 0.2, "binary": True},
    {"vocabSize": 1, "minTF": 2, "analyzer": "char"},
]


def stages_for(options: dict[str, Any]) -> list[Any]:
    def given(*names: str) -> dict[str, Any]:
        return {name: options[name] for name in names if name in options}

    stages: list[Any] = [feature.Tokenizer()]
    if options.get("analyzer") == "char":
        stages = [feature.RegexTokenizer(pattern="(?s).", gaps=False)]
    if "pattern" in options:
        splitting = given("pattern", "gaps", "minTokenLength")
        stages = [feature.RegexTokenizer(toLowercase=options.get("lowercase", True), **splitting)]
    if "stopWords" in options:
        listed = {} if options["stopWords"] is True else given("stopWords")
        stages.append(feature.StopWordsRemover(**listed, **given("caseSensitive")))
    if "ngrams" in options:
        stages.append(feature.NGram(n=options["ngrams"]))
    counting = given("vocabSize", "minDF", "maxDF", "minTF")
    if counting or "vectorizer" in options:
        stages.append(feature.CountVectorizer(**counting, **given("binary")))
    else:
        stages.append(feature.HashingTF(**given("numFeatures", "binary")))
    if "idf" in options:
        stages.append(feature.IDF(**given("minDocFreq")))
    return [stage.setInputCol(f"c{i}").setOutputCol(f"c{i + 1}") for i, stage in enumerate(stages)]


def write_text_golden(name: str) -> None:
    rng = random.Random(1)
    words = WORDS.split()
    drawn = [" ".join(rng.choice(words) for _ in range(rng.randint(1, 9))) for _ in range(24)]
    texts = ODD_TEXTS + drawn[:2] + drawn + ["unseen words of the test rows"]
    cases = []
    with session() as spark:
        cells = [f"(string(X'{text.encode().hex()}'))" for text in texts]
        training, everything = (
            spark.sql(f"SELECT * FROM VALUES {', '.join(rows)} AS data(c0)")
            for rows in (cells[:TRAINING], cells)
        )
        for options in CASES:
            model: Any = Pipeline(stages=stages_for(options)).fit(training)
            vectors = [
                {"indices": row[-1].indices.tolist(), "values": row[-1].values.tolist()}
                for row in model.transform(everything).collect()
            ]
            counters = [stage for stage in model.stages if hasattr(stage, "vocabulary")]
            learned = {"vocabulary": counters[0].vocabulary} if counters else {}
            cases.append({"options": options, **learned, "vectors": vectors})
        version = spark.version
    write_golden(name, {"spark": version, "training": TRAINING, "texts": texts, "cases": cases})
