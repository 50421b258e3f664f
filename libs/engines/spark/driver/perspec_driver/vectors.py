"""Spark's vectors as SQL values."""

from __future__ import annotations

from pyspark.sql import Column
from pyspark.sql import functions as sql

from .jvm import spark_ml


# Spark 3.5's `pyspark.ml.functions`, which has these two, cannot be imported without pandas.
def vector_to_array(vector: Column) -> Column:
    return Column(spark_ml().functions.vector_to_array(vector._jc, "float64"))


def array_to_vector(array: Column) -> Column:
    return Column(spark_ml().functions.array_to_vector(array._jc))


def width_of(vector: Column) -> Column:
    size = sql.coalesce(sql.unwrap_udt(vector)["size"], sql.size(stored_values(vector)))
    return sql.when(vector.isNotNull(), size)


def stored_values(vector: Column) -> Column:
    """A vector's entries, without the zeros of a sparse one."""
    return sql.unwrap_udt(vector)["values"]


def stored_entries(vector: Column) -> Column:
    """As `stored_values`, each with its `index` and `value`."""
    indices = sql.unwrap_udt(vector)["indices"]

    def entry(value: Column, at: Column) -> Column:
        return sql.struct(sql.coalesce(indices[at], at).alias("index"), value.alias("value"))

    return sql.transform(stored_values(vector), entry)
