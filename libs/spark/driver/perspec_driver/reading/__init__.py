"""Reads data with Spark's readers, into the columns that the local engine would make of it."""

from collections.abc import Callable

from pyspark.sql import SparkSession

from .delimited import read_csv
from .table import Source, Table
from .typed import read_libsvm, read_parquet

READERS: dict[str, Callable[[SparkSession, Source], Table]] = {
    "csv": read_csv,
    "libsvm": read_libsvm,
    "parquet": read_parquet,
}
