"""The benchmark's work in scikit-learn: with_sklearn.py WORK DATA [PREDICTIONS]."""

import sys
import time
import warnings

import numpy as np
import pandas as pd
from bank_columns import ALL_NUMBERS, CATEGORIES, TUTORIAL_NUMBERS, report, seconds_per_call
from joblib import Parallel, delayed
from numpy.typing import NDArray
from sklearn.compose import make_column_transformer
from sklearn.ensemble import HistGradientBoostingClassifier
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import train_test_split
from sklearn.neural_network import MLPClassifier
from sklearn.pipeline import Pipeline, make_pipeline
from sklearn.preprocessing import OneHotEncoder, StandardScaler


def tutorial_network(seed: int) -> MLPClassifier:
    return MLPClassifier(
        (5, 4), activation="logistic", solver="lbfgs", max_iter=100, alpha=0, random_state=seed
    )


def tutorial_encoder() -> Pipeline:
    return make_column_transformer(
        (OneHotEncoder(drop="first", sparse_output=False), CATEGORIES),
        ("passthrough", TUTORIAL_NUMBERS),
    )


def scaled_encoder() -> Pipeline:
    return make_column_transformer(
        (OneHotEncoder(sparse_output=False), CATEGORIES), (StandardScaler(), ALL_NUMBERS)
    )


def one_run(features: NDArray[np.float64], labels: NDArray[np.bool_], seed: int) -> float:
    warnings.simplefilter("ignore")
    x, x_test, y, y_test = train_test_split(features, labels, test_size=0.3, random_state=seed)
    return float(tutorial_network(1234).fit(x, y).score(x_test, y_test))


def bank(rows: pd.DataFrame) -> None:
    features, labels = tutorial_encoder().fit_transform(rows), (rows.y == "yes").to_numpy()
    # joblib gives each of its processes one BLAS thread.
    runs = Parallel(n_jobs=-1)(delayed(one_run)(features, labels, 1234 + i) for i in range(30))
    report(accuracy=float(np.mean(runs)))


def wide(rows: pd.DataFrame) -> None:
    features = scaled_encoder().fit_transform(rows).astype(np.float32)
    x, x_test, y, y_test = train_test_split(
        features, (rows.y == "yes").to_numpy(), test_size=0.3, random_state=1234
    )
    network = MLPClassifier((256, 256), batch_size=256, max_iter=10, alpha=0, random_state=1234)
    start = time.perf_counter()
    network.fit(x, y)
    report(seconds=time.perf_counter() - start, accuracy=network.score(x_test, y_test))


def on_our_split(rows: pd.DataFrame, model: Pipeline) -> None:
    held_out = rows.index.isin(pd.read_csv(sys.argv[3]).row)
    train, test = rows[~held_out], rows[held_out]
    model.fit(train, train.y)
    report(
        accuracy=model.score(test, test.y),
        rocAuc=roc_auc_score(test.y, model.predict_proba(test)[:, 1]),
    )


def default_network(rows: pd.DataFrame) -> None:
    on_our_split(rows, make_pipeline(scaled_encoder(), MLPClassifier(random_state=1234)))


def boosted_trees(rows: pd.DataFrame) -> None:
    trees = HistGradientBoostingClassifier(random_state=1234)
    on_our_split(rows, make_pipeline(scaled_encoder(), trees))


def catboost(rows: pd.DataFrame) -> None:
    from catboost import CatBoostClassifier

    columns = make_column_transformer(
        ("passthrough", CATEGORIES + ALL_NUMBERS), verbose_feature_names_out=False
    ).set_output(transform="pandas")
    trees = CatBoostClassifier(cat_features=CATEGORIES, verbose=False, allow_writing_files=False)
    on_our_split(rows, make_pipeline(columns, trees))


def one_row(rows: pd.DataFrame) -> None:
    model = make_pipeline(tutorial_encoder(), tutorial_network(1234)).fit(rows, rows.y)
    row = rows.head(1)
    report(seconds=seconds_per_call(lambda: model.predict_proba(row), 500))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    works = [bank, wide, default_network, boosted_trees, catboost, one_row]
    {work.__name__: work for work in works}[sys.argv[1]](pd.read_csv(sys.argv[2], sep=";"))
