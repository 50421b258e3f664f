"""Finds the cause within what Spark throws."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager

from .mistake import Mistake

THROWN = re.compile(r"^(?:Caused by: |: )((?:[\w$]+\.)+[\w$]+(?:: .*)?)$", re.MULTILINE)

BAD_DATA = {
    r"indices should be one-based|NumberFormatException|[Ii]ndex \d+ out of bounds|"
    r"ArrayIndexOutOfBounds": "Spark reads LIBSVM as a label and then INDEX:VALUE pairs, with "
    "single spaces between them, and indices that ascend from 1 up to the width.",
    r"is not a Parquet file|CANNOT_READ_FILE_FOOTER": "Name only whole Parquet files.",
    r"No FileSystem for scheme|Class \S+FileSystem not found": "Give Spark that file system's "
    "connector, with --conf spark.jars.packages=...",
}
"""Patterns of the causes that lie in the data, with their cures."""


def cause_of(error: BaseException) -> str:
    """The deepest cause in a Java trace, or else the first line of a message."""
    text = str(error).strip()
    causes = THROWN.findall(text)
    return str(causes[-1] if causes else f"{type(error).__name__}: {text}".splitlines()[0])[:500]


@contextmanager
def reading() -> Iterator[None]:
    """Turns a reader's complaint about the data into the user's mistake."""
    try:
        yield
    except Exception as error:
        cause = cause_of(error)
        for pattern, hint in BAD_DATA.items():
            if re.search(pattern, cause):
                plain = re.sub(r"^[\w.$]+: (requirement failed: )?", "", cause)
                raise Mistake(f"Spark cannot read the data: {plain}", hint) from error
        raise
