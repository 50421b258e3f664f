"""What spark-submit runs: `main.py MAILBOX PARENT_PID`."""

import sys
from pathlib import Path

# The installed package may be read-only, and should stay as it was installed.
sys.dont_write_bytecode = True

from perspec_driver.mailbox import Mailbox  # noqa: E402


def main(folder: str, parent: str) -> None:
    mailbox = Mailbox(Path(folder))
    mailbox.exit_when_abandoned(int(parent))
    try:
        from perspec_driver.serve import serve  # noqa: PLC0415
    except ImportError as error:
        message = f"Spark's Python, {sys.executable}, cannot load the driver: {error}"
        hint = 'Run "pip install numpy setuptools" there, or name another in PYSPARK_PYTHON.'
        mailbox.reply("mistake", {"message": message, "hint": hint})
        return
    serve(mailbox)


if __name__ == "__main__":
    main(*sys.argv[1:])
