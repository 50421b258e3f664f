"""Files on any of Hadoop's file systems."""

from __future__ import annotations

import base64
import re
from collections.abc import Iterator
from typing import Any

from pyspark.sql import SparkSession

from ..errors import UserError
from ..jvm import java
from ..mailbox import Json

HIDDEN = re.compile(r"\.|_[^=]*$")


def hadoop_path(path: str) -> Any:
    return java().org.apache.hadoop.fs.Path(path)


def hadoop_settings(spark: SparkSession) -> Any:
    return spark._jsparkSession.sessionState().newHadoopConf()


def list_files(spark: SparkSession, pattern: str) -> list[Json]:
    """By the rules of `findFiles` in libs/io. `folders` are those such as `year=2024`."""
    path = hadoop_path(pattern)
    system = path.getFileSystem(hadoop_settings(spark))

    def files_at(status: Any, folders: list[str]) -> Iterator[Json]:
        if status.isFile():
            if status.getLen() > 0:
                yield {"path": status.getPath().toString(), "folders": folders}
            return
        entries = {one.getPath().getName(): one for one in system.listStatus(status.getPath())}
        if "_delta_log" in entries:
            raise UserError("spark-remote-delta", ["path"])
        for name, entry in sorted(entries.items()):
            if not HIDDEN.match(name) and (entry.isFile() or "=" in name):
                yield from files_at(entry, folders if entry.isFile() else [*folders, name])

    matches = [
        one for one in system.globStatus(path) or [] if not HIDDEN.match(one.getPath().getName())
    ]
    return [file for match in matches for file in files_at(match, [])]


def peek(spark: SparkSession, file: str, limit: int) -> str:
    """The first bytes, unpacked. Spark's own readers would fetch a whole line, however long."""
    settings, path = hadoop_settings(spark), hadoop_path(file)
    stream = path.getFileSystem(settings).open(path)
    try:
        codecs = java().org.apache.hadoop.io.compress.CompressionCodecFactory(settings)
        codec, commons = codecs.getCodec(path), java().org.apache.commons.io
        unpacked = codec.createInputStream(stream) if codec else stream
        head = commons.IOUtils.toByteArray(commons.input.BoundedInputStream(unpacked, limit))
    finally:
        stream.close()
    return base64.b64encode(head).decode()
