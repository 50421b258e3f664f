"""What spark-submit runs: `main.py MAILBOX PARENT_PID`."""

import sys
from pathlib import Path

# The installed package may be read-only, and should stay as it was installed.
sys.dont_write_bytecode = True

from perspec_driver.mailbox import Mailbox  # noqa: E402

OLDEST_SPARK = (3, 5)


def main(folder: str, parent: str) -> None:
    mailbox = Mailbox(Path(folder))
    mailbox.exit_when_abandoned(int(parent))
    try:
        from pyspark.version import __version__  # noqa: PLC0415

        if tuple(map(int, __version__.split(".")[:2])) < OLDEST_SPARK:
            mailbox.reply("error", {"code": "spark-too-old", "data": {"version": __version__}})
            return
        from perspec_driver.serve import serve  # noqa: PLC0415
        from pyspark.sql import SparkSession  # noqa: PLC0415
    except ModuleNotFoundError as error:
        data = {"python": sys.executable, "module": error.name}
        mailbox.reply("error", {"code": "spark-missing-module", "data": data})
        return
    serve(mailbox, SparkSession.builder.getOrCreate)
    if spark := SparkSession.getActiveSession():
        spark.stop()


if __name__ == "__main__":
    main(*sys.argv[1:])
