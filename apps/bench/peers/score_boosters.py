"""Scores default CatBoost and LightGBM on the exported sets: score_boosters.py FOLDER.

Writes FOLDER/NAME/PEER.json, unless it is there: the means of log loss and accuracy over the
splits, and the processor time of fitting and predicting. One thread wastes none of it on waiting.
"""

import json
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from catboost import CatBoostClassifier
from lightgbm import LGBMClassifier
from sklearn.metrics import log_loss

LABEL = "target"


def classifier(peer: str, categories: list[str]) -> Any:
    if peer == "lightgbm":
        return LGBMClassifier(n_jobs=1, verbose=-1)
    return CatBoostClassifier(
        cat_features=categories, thread_count=1, verbose=False, allow_writing_files=False
    )


def score(peer: str, folder: Path, split: int) -> tuple[float, float, float]:
    parts = {part: pd.read_csv(folder / f"{part}-{split}.csv") for part in ["train", "test"]}
    rows = pd.concat(parts)
    labels = rows.pop(LABEL)
    categories = list(rows.select_dtypes(exclude=["number", "bool"]).columns)
    rows[categories] = rows[categories].fillna("missing").astype("category")
    model = classifier(peer, categories)
    start = time.process_time()
    model.fit(rows.loc["train"], labels.loc["train"])
    probabilities = model.predict_proba(rows.loc["test"])
    seconds = time.process_time() - start
    truth = labels.loc["test"]
    return (
        log_loss(truth, probabilities, labels=model.classes_),
        np.mean(model.classes_[probabilities.argmax(axis=1)] == truth),
        seconds,
    )


def main(folder: Path) -> None:
    sets = json.loads((folder / "sets.json").read_text())
    for found in sorted(sets, key=lambda found: found["half"]):
        for peer in ["lightgbm", "catboost"]:
            path = folder / found["name"] / f"{peer}.json"
            if path.exists():
                continue
            loss, accuracy, seconds = np.transpose(
                [score(peer, path.parent, split) for split in range(found["splits"])]
            )
            scores = {"logLoss": loss.mean(), "accuracy": accuracy.mean(), "seconds": seconds.sum()}
            path.write_text(json.dumps(scores))
            print(found["name"], peer, path.read_text(), file=sys.stderr)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
