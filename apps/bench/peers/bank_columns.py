"""What the peers share: the bank data's columns, and the line that the benchmark reads."""

import json
import time
from collections.abc import Callable

CATEGORIES = [
    "job",
    "marital",
    "education",
    "default",
    "housing",
    "loan",
    "contact",
    "month",
    "poutcome",
]
TUTORIAL_NUMBERS = ["age", "duration", "campaign", "pdays", "previous"]
ALL_NUMBERS = [*TUTORIAL_NUMBERS, "balance", "day"]


def report(**figures: float) -> None:
    print("figures", json.dumps(figures), flush=True)


def seconds_per_call(call: Callable[[], object], calls: int) -> float:
    """The mean over so many calls, after as many to warm up."""
    for _ in range(calls):
        call()
    start = time.perf_counter()
    for _ in range(calls):
        call()
    return (time.perf_counter() - start) / calls
