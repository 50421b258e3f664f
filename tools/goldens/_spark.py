"""What the scripts in this folder share. It also runs under Python 3.7, for Spark 2.4."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from pyspark.sql import SparkSession

ROOT = Path(__file__).resolve().parents[2]


@contextmanager
def session(cores: int = 1) -> Iterator[SparkSession]:
    """A local Spark. Its core count decides how files are cut, and so every split."""
    os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
    os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
    spark = (
        SparkSession.builder.master(f"local[{cores}]")
        .config("spark.ui.enabled", "false")
        .config("spark.ui.showConsoleProgress", "false")
        .config("spark.sql.shuffle.partitions", "1")
        .getOrCreate()
    )
    spark.sparkContext.setLogLevel("ERROR")
    try:
        yield spark
    finally:
        spark.stop()


def write_golden(name: str, golden: Any) -> None:
    """Writes to testdata/goldens, or to the folder that PERSPEC_GOLDENS names."""
    folder = Path(os.environ.get("PERSPEC_GOLDENS", ROOT / "testdata" / "goldens"))
    text = json.dumps(golden, separators=(",", ":"), ensure_ascii=False)
    (folder / f"{name}.json").write_text(text, encoding="utf-8")
