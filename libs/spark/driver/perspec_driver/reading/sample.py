"""The first bytes of the data, from which the local process detects its format and dialect."""

from __future__ import annotations

import base64
from typing import Any

from pyspark.errors import AnalysisException
from pyspark.sql import SparkSession

from ..mailbox import Json
from ..mistake import Mistake


def first_bytes(spark: SparkSession, path: str, most: int) -> Json:
    """Of the first file that the path stands for, unpacked if it is compressed."""
    try:
        listing = spark.read.format("binaryFile").option("recursiveFileLookup", True).load(path)
        files = listing.inputFiles()
    except AnalysisException as error:
        if "does not exist" not in str(error):
            raise
        files = []
    if not files:
        hint = "Check the path. Spark passes over empty files and names that start with _ or a dot."
        raise Mistake(f"Spark finds no data at {path}", hint, ["path"])

    # Spark's own readers would fetch a whole file, or a whole line however long.
    java: Any = spark.sparkContext._jvm
    settings = spark._jsparkSession.sessionState().newHadoopConf()
    file = java.org.apache.hadoop.fs.Path(java.java.net.URI(min(files)))
    stream = file.getFileSystem(settings).open(file)
    try:
        codec = java.org.apache.hadoop.io.compress.CompressionCodecFactory(settings).getCodec(file)
        commons = java.org.apache.commons.io
        unpacked = codec.createInputStream(stream) if codec else stream
        head = commons.IOUtils.toByteArray(commons.input.BoundedInputStream(unpacked, most))
    finally:
        stream.close()
    return {"file": file.toString(), "files": len(files), "bytes": base64.b64encode(head).decode()}
