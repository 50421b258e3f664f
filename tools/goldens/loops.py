"""scikit-learn's splits by group and by time, for libs/evaluation/splits."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

import numpy as np
from sklearn.model_selection import GroupKFold, StratifiedGroupKFold, TimeSeriesSplit

GOLDEN = Path(__file__).parents[2] / "testdata/goldens/loops.json"


def grouped(groups: int, k: int, classes: int, random: np.random.Generator) -> dict[str, Any]:
    """Groups that tie neither in size nor in the spread of their classes, so no seed matters."""
    while True:
        sizes = random.choice(np.arange(2, 4 * groups), groups, replace=False)
        ids = random.permutation(np.repeat(np.arange(groups), sizes))
        shares = random.dirichlet(np.ones(classes), groups)
        labels = np.array([random.choice(classes, p=shares[group]) for group in ids])
        counts = np.array([np.bincount(labels[ids == g], minlength=classes) for g in range(groups)])
        if len(set(counts.std(axis=1).round(9))) == groups:
            break

    def test_groups(splitter: Any) -> list[list[int]]:
        return [sorted(set(ids[test].tolist())) for _, test in splitter.split(ids, labels, ids)]

    return {
        "k": k,
        "groups": ids.tolist(),
        "labels": labels.tolist(),
        "plain": test_groups(GroupKFold(k)),
        "stratified": test_groups(StratifiedGroupKFold(k)),
    }


def timed(rows: int, k: int, gap: int) -> dict[str, Any]:
    """Each run as the last training row, and the first and last test rows."""
    splits = TimeSeriesSplit(k, gap=gap).split(np.arange(rows))
    runs = [[int(train[-1]), int(test[0]), int(test[-1])] for train, test in splits]
    return {"rows": rows, "k": k, "gap": gap, "runs": runs}


def main() -> None:
    random = np.random.default_rng(1)
    golden = {
        "grouped": [
            grouped(groups, k, classes, random)
            for groups, k, classes in [(6, 2, 2), (9, 3, 3), (12, 5, 2), (16, 4, 4), (15, 3, 3)]
        ],
        "timed": [
            timed(rows, k, gap)
            for rows in (30, 47, 101)
            for k, gap in [(2, 0), (3, 2), (5, 0), (5, 3)]
        ],
    }
    GOLDEN.write_text(json.dumps(golden, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()
