"""Talks to the local process through numbered JSON files in a private folder.

spark-submit does not pass standard input on, and mixes standard output with its own.
"""

from __future__ import annotations

import base64
import itertools
import json
import math
import os
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Json = dict[str, Any]

POLL_SECONDS = 0.005


def _encodable(value: Any) -> Any:
    """Marks what JSON lacks, in the way that Perspec's `decodeState` reads."""
    if hasattr(value, "tobytes") and value.ndim == 1:
        exact = base64.b64encode(value.astype("<f8").tobytes()).decode()
        return {"$type": "Float64Array", "value": exact}
    if isinstance(value, float) and not math.isfinite(value):
        return {"$type": "number", "value": json.dumps(value)}
    if isinstance(value, dict):
        return {key: _encodable(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [_encodable(item) for item in value]
    return value


def _is_running(pid: int) -> bool:
    if os.name != "posix":
        return True
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return False
    return True


class Mailbox:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._replies = itertools.count()

    def requests(self) -> Iterator[Json]:
        for number in itertools.count():
            file = self._folder / f"request-{number}.json"
            while not file.exists():
                time.sleep(POLL_SECONDS)
            yield json.loads(file.read_text(encoding="utf-8"))

    def reply(self, kind: str, body: Any) -> None:
        draft = self._folder / "reply.draft"
        draft.write_text(json.dumps({"kind": kind, "body": _encodable(body)}), encoding="utf-8")
        draft.rename(self._folder / f"reply-{next(self._replies)}.json")

    def exit_when_abandoned(self, parent: int) -> None:
        """Ends the job if the local process is killed before it can."""

        def watch() -> None:
            while self._folder.exists() and _is_running(parent):
                time.sleep(0.5)
            os._exit(1)

        threading.Thread(target=watch, daemon=True).start()
