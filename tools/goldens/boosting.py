"""LightGBM's test loss on the rows of the trees golden, for libs/models/trees."""

from __future__ import annotations

from typing import Any

import lightgbm
import numpy as np
from _spark import write_golden
from sklearn.metrics import log_loss
from trees import CATEGORIES, TRAINING_ROWS, data_set

# Perspec's name for each of LightGBM's settings.
NAMES = {
    "n_estimators": "maxIter",
    "num_leaves": "numLeaves",
    "learning_rate": "stepSize",
    "reg_lambda": "l2",
    "min_child_samples": "minInstancesPerNode",
}
SETTINGS: list[dict[str, Any]] = [
    {"n_estimators": 30, "num_leaves": 31, "min_child_samples": 20},
    {"n_estimators": 100, "num_leaves": 6, "min_child_samples": 10, "reg_lambda": 5},
    {"n_estimators": 60, "num_leaves": 2, "min_child_samples": 5, "learning_rate": 0.4},
]


def main() -> None:
    rows, labels = data_set()
    train, test = np.split(np.array(rows), [TRAINING_ROWS])
    cases = []
    for classes, indexed in [(2, False), (2, True), (3, False), (3, True)]:
        known, unknown = np.split(np.array(labels[str(classes)]), [TRAINING_ROWS])
        categories = [i for i, count in enumerate(CATEGORIES) if count and indexed]
        for settings in SETTINGS:
            model = lightgbm.LGBMClassifier(n_jobs=1, verbose=-1, **settings)
            model.fit(train, known, categorical_feature=categories)
            loss = log_loss(unknown, model.predict_proba(test))
            options = {NAMES[name]: value for name, value in settings.items()}
            question = {"classes": classes, "indexed": indexed, "options": options}
            cases.append({**question, "logLoss": round(loss, 6)})
    write_golden("boosting", {"lightgbm": lightgbm.__version__, "cases": cases})


if __name__ == "__main__":
    main()
