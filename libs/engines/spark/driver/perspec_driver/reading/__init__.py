"""Reads data with Spark's readers, into the columns that the local engine would make of it."""

from collections.abc import Callable

from pyspark.sql import SparkSession

from ..frame import Frame
from .delimited import read_csv
from .source import Source
from .typed import read_libsvm, read_parquet, read_text

READERS: dict[str, Callable[[SparkSession, Source], Frame]] = {
    "csv": read_csv,
    "libsvm": read_libsvm,
    "parquet": read_parquet,
    "text": read_text,
}
