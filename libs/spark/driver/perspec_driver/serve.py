"""Answers the local process's requests, one after another, in one Spark session."""

from __future__ import annotations

import traceback
from functools import cached_property
from typing import Any

from pyspark.sql import SparkSession

from .data_profile import profile_of, unseen_texts
from .experiment import Experiment
from .failure import cause_of, reading
from .mailbox import Json, Mailbox
from .mistake import Mistake
from .reading import READERS
from .reading.sample import first_bytes
from .reading.table import Source, Table

REQUIRED_SETTINGS = {
    "spark.sql.ansi.enabled": "false",
    "spark.sql.caseSensitive": "true",
    # Its cost doubles with each renamed column that a filter names: minutes, for 17 columns.
    "spark.sql.constraintPropagation.enabled": "false",
    # With pruning, Spark would not notice a row that has too few or too many cells.
    "spark.sql.csv.parser.columnPruning.enabled": "false",
    "spark.sql.csv.filterPushdown.enabled": "false",
    "spark.sql.legacy.javaCharsets": "true",
    "spark.sql.session.timeZone": "UTC",
}


class Server:
    """Each public method answers the request of its name."""

    def __init__(self, mailbox: Mailbox) -> None:
        self._mailbox = mailbox
        self._data: Table
        self._test: Table | None = None

    @cached_property
    def _spark(self) -> SparkSession:
        spark = SparkSession.builder.getOrCreate()
        for name, value in REQUIRED_SETTINGS.items():
            spark.conf.set(name, value)
        return spark

    def _prefer(self, name: str, value: int) -> None:
        """Sets what the user has not."""
        if not self._spark.sparkContext.getConf().contains(name):
            self._spark.conf.set(name, str(value))

    def _read(self, request: Json, like: Table | None) -> Table:
        with reading():
            source = Source(request["path"], request["options"], like)
            return READERS[request["format"]](self._spark, source)

    def peek(self, request: Json) -> Json:
        with reading():
            return first_bytes(self._spark, request["path"], request["most"])

    def read_data(self, request: Json) -> Json:
        # Spark's default is the cluster's core count, which would make the split depend on that.
        self._prefer("spark.sql.files.minPartitionNum", request["cores"])
        self._prefer("spark.sql.shuffle.partitions", self._spark.sparkContext.defaultParallelism)
        self._data = self._read(request, None)
        self._prefer("spark.sql.shuffle.partitions", max(1, self._data.rows.rdd.getNumPartitions()))
        return profile_of(self._data, request["label"])

    def read_test(self, request: Json) -> Json:
        self._test = self._read(request, self._data)
        return {
            "rows": self._test.count,
            "names": list(self._test.layout),
            "unseen": unseen_texts(self._test, dict(request["known"])),
        }

    def measure(self, request: Json) -> int:
        return Experiment(request["plan"], self._data, None).measure()

    def evaluate(self, request: Json) -> list[list[Json]]:
        return Experiment(request["plan"], self._data, self._test).evaluate(
            lambda fits: self._mailbox.reply("progress", fits), always_rank=request["alwaysRank"]
        )

    def train(self, request: Json) -> Json:
        return Experiment(request["plan"], self._data, None).train()


def serve(mailbox: Mailbox) -> None:
    server = Server(mailbox)
    handlers: dict[str, Any] = {
        "peek": server.peek,
        "readData": server.read_data,
        "readTest": server.read_test,
        "measure": server.measure,
        "evaluate": server.evaluate,
        "train": server.train,
    }
    for request in mailbox.requests():
        if request["kind"] == "stop":
            break
        try:
            mailbox.reply("answer", handlers[request["kind"]](request))
        except Mistake as mistake:
            mailbox.reply("mistake", mistake.problem)
        except Exception as error:
            traceback.print_exc()
            mailbox.reply("failure", cause_of(error))
    if session := SparkSession.getActiveSession():
        session.stop()
