"""The formats whose columns come with their types."""

from __future__ import annotations

from pyspark.ml.functions import array_to_vector
from pyspark.ml.linalg import VectorUDT
from pyspark.sql import Column, DataFrame, SparkSession, types
from pyspark.sql import functions as sql

from ..layout import Slot, stored_values
from ..mistake import Check, Mistake, enforce, quoted
from .spelling import LARGEST_EXACT
from .table import Source, Table, numbered, table_of, with_origin


def _converted(values: Column, stored: types.DataType) -> tuple[str, Column]:
    if isinstance(stored, types.NumericType):
        return "number", sql.nanvl(values.cast("double"), sql.lit(None))
    if isinstance(stored, types.BooleanType):
        return "boolean", values
    if isinstance(stored, VectorUDT):
        return "vector", values
    if isinstance(stored, types.ArrayType) and isinstance(stored.elementType, types.NumericType):
        numbers = sql.transform(
            values, lambda x: sql.coalesce(x.cast("double"), sql.lit("NaN").cast("double"))
        )
        return "vector", sql.when(values.isNotNull(), array_to_vector(numbers))
    return "text", values.cast("string")


def _holds_ids(rows: DataFrame, values: Column, stored: types.DataType) -> bool:
    """Whether it has whole numbers that doubles would not keep apart. They stay text."""
    is_long = isinstance(stored, types.LongType)
    return is_long and not rows.where(~values.between(-LARGEST_EXACT, LARGEST_EXACT)).isEmpty()


def _width_of(vector: Column) -> Column:
    size = sql.coalesce(sql.unwrap_udt(vector)["size"], sql.size(stored_values(vector)))
    return sql.when(vector.isNotNull(), size)


def _has_width(name: str, values: Column, width: int) -> Check:
    def explain(found: str | None) -> Mistake:
        message = f"A vector in {quoted(name)} is {found} wide, but others are {width:,}"
        return Mistake(message, "Give vectors of the same width.")

    return Check(name, _width_of(values) != width, _width_of(values), explain)


def _table(frame: DataFrame, source: Source) -> Table:
    ids = [f"stored{i}" for i in range(len(frame.columns))]
    rows = numbered(with_origin(frame, ids), source.first_row)
    columns: dict[str, tuple[Slot, Column]] = {}
    checks = []
    for i, stored in enumerate(frame.schema):
        if stored.name not in source.options.get("columns", [stored.name]):
            continue
        found, values = _converted(sql.col(ids[i]), stored.dataType)
        if _holds_ids(rows, sql.col(ids[i]), stored.dataType):
            found, values = "text", sql.col(ids[i]).cast("string")
        width = 1
        if found == "vector":
            first = rows.where(values.isNotNull()).select(_width_of(values)).first()
            width = first[0] if first else 0
        slot = source.slot(stored.name, i, found, width)
        if slot is None:
            continue
        if slot.type != found:
            raise Mistake(
                f"Column {quoted(stored.name)} holds {found} values, "
                f"but in the training data it held {slot.type} values",
                "Give it the same form.",
            )
        if found == "vector":
            checks.append(_has_width(stored.name, values, slot.width))
        columns[stored.name] = (slot, values)
    enforce(rows, checks)
    return table_of(rows, columns)


def read_parquet(spark: SparkSession, source: Source) -> Table:
    frame = spark.read.parquet(source.path)
    for i, name in enumerate(source.options.get("columns", [])):
        if name not in frame.columns and source.like is None:
            hint = f"Choose from: {', '.join(frame.columns[:20])}."
            raise Mistake(f"There is no column {quoted(name)}", hint, ["columns", i])
    return _table(frame, source)


def read_libsvm(spark: SparkSession, source: Source) -> Table:
    reader = spark.read.format("libsvm")
    width = source.options.get("numFeatures")
    if source.like is not None and "features" in source.like.layout:
        width = source.like.layout["features"].width
    if width is not None:
        reader = reader.option("numFeatures", width)
    return _table(reader.load(source.path), source)
