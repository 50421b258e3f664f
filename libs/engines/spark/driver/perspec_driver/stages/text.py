"""`bagOfWords` and `word2vec`."""

from __future__ import annotations

from typing import Any

import numpy as np
from pyspark.ml.feature import (
    IDF,
    CountVectorizerModel,
    HashingTF,
    NGram,
    RegexTokenizer,
    StopWordsRemover,
    Word2Vec,
)
from pyspark.sql import DataFrame
from pyspark.sql import functions as sql

from ..errors import UserError
from ..frame import Slot
from ..jvm import spark_ml, string_array
from ..mailbox import Json
from .stage import Fitted, Fitting, Transform

DEFAULT_SIZE = 2**18
SAME_IN_WORD2VEC = ("vectorSize", "windowSize", "minCount", "maxIter", "stepSize", "seed")


def _tokenizer(options: Json) -> RegexTokenizer:
    if options["analyzer"] == "char":
        tokenizer = RegexTokenizer(pattern="(?s).", gaps=False)
    elif "pattern" in options:
        given = {name: options[name] for name in ["gaps", "minTokenLength"] if name in options}
        tokenizer = RegexTokenizer(pattern=options["pattern"], **given)
    else:
        # What `Tokenizer` does, which always lowers the case.
        tokenizer = RegexTokenizer(pattern=r"\s", minTokenLength=0)
    return tokenizer.setToLowercase(options["lowercase"])


def _tokenizing(fitting: Fitting, output: str) -> Transform:
    options, text = fitting.options, fitting.source.values
    text_id, words = fitting.new_id("text"), fitting.new_id("words")
    steps: list[Any] = [_tokenizer(options).setInputCol(text_id).setOutputCol(words)]
    if stop_words := options["stopWords"]:
        remover = StopWordsRemover(caseSensitive=options["caseSensitive"], locale="en_US")
        if stop_words is not True:
            remover.setStopWords(stop_words)
        steps.append(remover.setInputCol(words).setOutputCol(words := fitting.new_id("kept")))
    sizes = options["ngrams"] if isinstance(options["ngrams"], list) else [options["ngrams"]]
    grams = [fitting.new_id("grams", i) for i in range(len(sizes))]
    steps += [NGram(n=n, inputCol=words, outputCol=id_) for n, id_ in zip(sizes, grams)]
    terms = sql.when(text.isNotNull(), sql.concat(*grams)).otherwise(sql.array())

    def add_terms(rows: DataFrame) -> DataFrame:
        rows = rows.withColumn(text_id, sql.coalesce(text.cast("string"), sql.lit("")))
        for step in steps:
            rows = step.transform(rows)
        return rows.withColumn(output, terms)

    return add_terms


def _no_terms(fitting: Fitting, option: str) -> UserError:
    return UserError("empty-vocabulary", column=fitting.options["column"], subject=option)


def _vocabulary(fitting: Fitting, terms: DataFrame) -> list[str]:
    """As `CountVectorizer`, but equally frequent terms are in text order, and not in any."""
    options = fitting.options
    bounds = [options.get("minDF", 1), options.get("maxDF", float("inf"))]
    least, most = (float(bound * fitting.frame.count if bound < 1 else bound) for bound in bounds)
    cells = terms.toDF("terms").withColumn("text", sql.monotonically_increasing_id())
    counts = (
        cells.select("text", sql.explode("terms").alias("term"))
        .groupBy("term")
        .agg(sql.count("*").alias("uses"), sql.count_distinct("text").alias("texts"))
        .where(sql.col("texts").between(least, most))
    )
    top = counts.orderBy(sql.desc("uses"), "term").limit(options.get("vocabSize", DEFAULT_SIZE))
    vocabulary = [row.term for row in top.collect()]
    if not vocabulary:
        raise _no_terms(fitting, "minDF")
    return vocabulary


def fit_bag_of_words(fitting: Fitting) -> Fitted:
    """`counting` and `sparkHash` come resolved."""
    options, state = fitting.options, {}
    terms, counts = fitting.new_id("terms"), fitting.new_id("counts")
    add_terms = _tokenizing(fitting, terms)
    vectorizer: Any
    if options["counting"]:
        state["vocabulary"] = _vocabulary(fitting, add_terms(fitting.rows).select(terms))
        width = len(state["vocabulary"])
        java_model = spark_ml().feature.CountVectorizerModel(string_array(state["vocabulary"]))
        vectorizer = CountVectorizerModel(java_model).setMinTF(float(options.get("minTF", 1)))
    else:
        width = options.get("numFeatures", DEFAULT_SIZE)
        vectorizer = HashingTF(numFeatures=width)
        if options["sparkHash"] == 2:
            # The constructor with which Spark loads the models of Spark 2.
            vectorizer._java_obj = spark_ml().feature.HashingTF(vectorizer.uid, 1)
    vectorizer.setInputCol(terms).setOutputCol(counts).setBinary(options.get("binary", False))

    def count(rows: DataFrame) -> DataFrame:
        counted: DataFrame = vectorizer.transform(add_terms(rows))
        return counted

    if not options["idf"]:
        return Fitted(fitting.replacing([Slot(counts, "vector", width)]), count, state=state)
    made = Slot(fitting.new_id("weighted"), "vector", width)
    estimator = IDF(minDocFreq=options.get("minDocFreq", 0), inputCol=counts, outputCol=made.id)
    idf = estimator.fit(count(fitting.rows))
    return Fitted(
        fitting.replacing([made]),
        lambda rows: idf.transform(count(rows)),
        state={**state, "idf": idf.idf.toArray()},
    )


def fit_word2vec(fitting: Fitting) -> Fitted:
    options, terms = fitting.options, fitting.new_id("terms")
    made = Slot(fitting.new_id("vector"), "vector", options["vectorSize"])
    add_terms = _tokenizing(fitting, terms)
    rows = add_terms(fitting.rows)
    uses = rows.select(sql.explode(terms)).groupBy("col").count()
    if uses.where(sql.col("count") >= options["minCount"]).isEmpty():
        raise _no_terms(fitting, "minCount")
    model = Word2Vec(
        inputCol=terms,
        outputCol=made.id,
        maxSentenceLength=options["maxSentenceLength"],
        **{name: options[name] for name in SAME_IN_WORD2VEC},
    ).fit(rows)
    words = sorted(model.getVectors().collect(), key=lambda row: row.word)
    state = {
        "vocabulary": [row.word for row in words],
        "vectors": np.concatenate([row.vector.toArray() for row in words]),
    }
    return Fitted(
        fitting.replacing([made]), lambda rows: model.transform(add_terms(rows)), state=state
    )
