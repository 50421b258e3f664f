"""Times a classifier's fit on 70% of the bank data: with_classifiers.py MODEL DATA.

Each gets the input that suits it: single precision for the forest, and categories for LightGBM.
Logistic regression scales its features, as Perspec's does within its fit. All use every core.
"""

import sys
import time
from typing import Any

import numpy as np
import pandas as pd
from bank_columns import CATEGORIES, report
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import train_test_split


def logistic(rows: pd.DataFrame) -> tuple[Any, Any]:
    from sklearn.linear_model import LogisticRegression
    from sklearn.pipeline import make_pipeline
    from sklearn.preprocessing import StandardScaler

    features = pd.get_dummies(rows, drop_first=True).to_numpy(np.float64)
    return make_pipeline(StandardScaler(), LogisticRegression(C=np.inf)), features


def forest(rows: pd.DataFrame) -> tuple[Any, Any]:
    from sklearn.ensemble import RandomForestClassifier

    features = pd.get_dummies(rows, drop_first=True).to_numpy(np.float32)
    return RandomForestClassifier(100, max_depth=10, n_jobs=-1, random_state=1), features


def lightgbm(rows: pd.DataFrame) -> tuple[Any, Any]:
    from lightgbm import LGBMClassifier

    return LGBMClassifier(n_jobs=-1, verbose=-1), rows.astype(dict.fromkeys(CATEGORIES, "category"))


def main(name: str, path: str) -> None:
    rows = pd.read_csv(path, sep=";")
    labels = (rows.pop("y") == "yes").to_numpy()
    model, features = {"logistic": logistic, "forest": forest, "lightgbm": lightgbm}[name](rows)
    x, x_test, y, y_test = train_test_split(features, labels, test_size=0.3, random_state=1234)
    start = time.perf_counter()
    model.fit(x, y)
    seconds = time.perf_counter() - start
    report(seconds=seconds, rocAuc=roc_auc_score(y_test, model.predict_proba(x_test)[:, 1]))


if __name__ == "__main__":
    main(*sys.argv[1:])
