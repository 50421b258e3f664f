"""What stays in the driver between requests. The local process refers to it by number."""

from __future__ import annotations

import itertools
from dataclasses import asdict
from typing import Any

from .frame import Frame
from .mailbox import Json


class Handles:
    """Objects live until the scope in which they were added ends."""

    def __init__(self) -> None:
        self._numbers = itertools.count()
        self._scopes: list[dict[int, Any]] = [{}]

    def __getitem__(self, handle: int) -> Any:
        return next(scope[handle] for scope in self._scopes if handle in scope)

    def frame(self, handle: int) -> Frame:
        found: Frame = self[handle]
        return found

    def add(self, value: object) -> int:
        handle = next(self._numbers)
        self._scopes[-1][handle] = value
        return handle

    def add_frame(self, frame: Frame) -> Json:
        columns = [{"name": name, **asdict(slot)} for name, slot in frame.layout.items()]
        return {"handle": self.add(frame), "rows": frame.count, "columns": columns}

    def begin_scope(self) -> None:
        self._scopes.append({})

    def end_scope(self) -> None:
        ended = self._scopes.pop().values()
        # A stage that changes nothing passes on the very rows that it was given.
        in_use = [v.rows for scope in self._scopes for v in scope.values() if isinstance(v, Frame)]
        for rows in [value.rows for value in ended if isinstance(value, Frame)][::-1]:
            if rows.is_cached and not any(rows is other for other in in_use):
                rows.unpersist()
